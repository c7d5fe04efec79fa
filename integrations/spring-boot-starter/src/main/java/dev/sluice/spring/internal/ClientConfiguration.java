package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.spring.LogClientCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/** The client, which closes last. */
@Configuration(proxyBeanMethods = false)
@Conditional(SupportedBoot.class)
public final class ClientConfiguration {
  ClientConfiguration() {}

  @Bean
  Settings sluiceSettings(Environment environment) {
    return new Settings(PropertyBinder.bind(environment));
  }

  @Bean
  ApplicationMapper sluiceApplicationMapper(LogClient client) {
    return new ApplicationMapper(client);
  }

  @Bean
  JacksonWarnings sluiceJacksonWarnings(
      LogClient client, ConfigurableListableBeanFactory beans, Environment environment) {
    return new JacksonWarnings(client, beans, environment);
  }

  @Bean
  static LateShutdown sluiceLateShutdown() {
    return new LateShutdown();
  }

  @Bean(destroyMethod = "")
  @ConditionalOnMissingBean
  LogClient sluiceClient(
      Settings settings,
      ConfigurableEnvironment environment,
      ObjectProvider<LogRecorder> recorder,
      ObjectProvider<LogClientCustomizer> customizers,
      LateShutdown lateShutdown) {
    LogClient client =
        Clients.build(
            settings.properties(),
            environment,
            builder -> {
              recorder.ifUnique(builder::destination);
              customizers.orderedStream().forEach(customizer -> customizer.customize(builder));
            });
    lateShutdown.add(client::close);
    for (String name : PropertyBinder.idleRedactionSettings(environment)) {
      ClientAccess.of(client)
          .report(
              name
                  + " hides nothing. List what to hide in sluice.redact-keys or sluice.redact-patterns.");
    }
    return client;
  }
}
