package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.micrometer.ContextPropagation;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import reactor.core.publisher.Hooks;

/** Connects the logging framework before the application's beans are made. */
@Configuration(proxyBeanMethods = false)
public final class BridgeConfiguration {
  private static final String PROPAGATION = "spring.reactor.context-propagation";

  BridgeConfiguration() {}

  @Bean
  Connector sluiceConnector(
      LogClient client, Settings settings, Environment environment, LateShutdown lateShutdown) {
    SluiceProperties properties = settings.properties();
    String propagation = environment.getProperty(PROPAGATION, "").strip();
    boolean bridged = properties.logback().enabled() && properties.log4j2().enabled();
    if (propagation.isEmpty() ? bridged : propagation.equalsIgnoreCase("auto")) {
      ContextPropagation.register();
      Hooks.enableAutomaticContextPropagation();
    }
    Connection.INSTANCE.connect(client, properties, environment);
    lateShutdown.add(() -> Connection.INSTANCE.disconnect(client));
    Leftovers.close();
    return new Connector(client);
  }

  /** It is an initializer only because those are made before the other beans. */
  static final class Connector
      implements BeanFactoryInitializer<ListableBeanFactory>,
          ApplicationListener<ApplicationEvent>,
          Ordered {
    private final LogClient client;

    Connector(LogClient client) {
      this.client = client;
    }

    @Override
    public void initialize(ListableBeanFactory beans) {}

    @Override
    public int getOrder() {
      return LOWEST_PRECEDENCE;
    }

    /** By name, since neither Spring Cloud nor Spring's tests need be there. */
    @Override
    public void onApplicationEvent(ApplicationEvent event) {
      String name = event.getClass().getName();
      if (name.endsWith(".BeforeTestMethodEvent") || name.endsWith(".EnvironmentChangeEvent")) {
        Connection.INSTANCE.prefer(client);
      }
    }
  }
}
