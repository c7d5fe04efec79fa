package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.micrometer.ContextPropagation;
import dev.sluice.spring.LogClientCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** The client, which closes last. */
@Configuration(proxyBeanMethods = false)
@Conditional(SupportedBoot.class)
@EnableConfigurationProperties(SluiceProperties.class)
public final class ClientConfiguration {
  private static final String PROPAGATION = "spring.reactor.context-propagation";

  ClientConfiguration() {}

  @Bean
  org.springframework.beans.factory.SmartInitializingSingleton sluiceContextPropagation(
      Environment environment, SluiceProperties properties, LogClient client) {
    return () -> {
      if (environment.getProperty(PROPAGATION, "").strip().equalsIgnoreCase("auto")) {
        ContextPropagation.register();
      } else if (properties.logback().enabled()) {
        client
            .logger("sluice")
            .at(Severity.NOTICE)
            .log(
                "{} is not auto, so SLF4J lines lack their request's trace and id unless they are passed the context. Sluice's own loggers have them.",
                PROPAGATION);
      }
    };
  }

  @Bean
  ApplicationMapper sluiceApplicationMapper(LogClient client) {
    return new ApplicationMapper(client);
  }

  @Bean
  static LateShutdown sluiceLateShutdown() {
    return new LateShutdown();
  }

  @Bean(destroyMethod = "")
  @ConditionalOnMissingBean
  LogClient sluiceClient(
      SluiceProperties properties,
      Environment environment,
      ObjectProvider<LogClientCustomizer> customizers,
      LateShutdown lateShutdown) {
    LogClient client =
        Clients.build(
            properties,
            environment,
            builder ->
                customizers.orderedStream().forEach(customizer -> customizer.customize(builder)));
    lateShutdown.add(client::close);
    return client;
  }
}
