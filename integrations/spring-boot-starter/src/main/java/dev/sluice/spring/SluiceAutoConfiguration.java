package dev.sluice.spring;

import dev.sluice.spring.internal.ClientConfiguration;
import dev.sluice.spring.internal.LogbackConfiguration;
import dev.sluice.spring.internal.ObservabilityConfiguration;
import dev.sluice.spring.internal.WebFluxConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Import;

/** Sets up the client and all that uses it. Each part backs off to a bean of the application's. */
@AutoConfiguration
@ConditionalOnProperty(name = "sluice.enabled", matchIfMissing = true)
@Import({
  ClientConfiguration.class,
  WebFluxConfiguration.class,
  LogbackConfiguration.class,
  ObservabilityConfiguration.class
})
public final class SluiceAutoConfiguration {
  SluiceAutoConfiguration() {}
}
