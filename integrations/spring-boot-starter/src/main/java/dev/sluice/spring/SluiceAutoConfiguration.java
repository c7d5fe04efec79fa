package dev.sluice.spring;

import dev.sluice.LogClient;
import dev.sluice.spring.internal.Clients;
import dev.sluice.spring.internal.LateShutdown;
import dev.sluice.spring.internal.LogbackConfiguration;
import dev.sluice.spring.internal.ObservabilityConfiguration;
import dev.sluice.spring.internal.SluiceProperties;
import dev.sluice.spring.internal.WebFluxConfiguration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** Sets up the client and all that uses it. Each part backs off to a bean of the application's. */
@AutoConfiguration
@ConditionalOnProperty(name = "sluice.enabled", matchIfMissing = true)
@EnableConfigurationProperties(SluiceProperties.class)
@Import({WebFluxConfiguration.class, LogbackConfiguration.class, ObservabilityConfiguration.class})
public final class SluiceAutoConfiguration {
  SluiceAutoConfiguration() {}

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
