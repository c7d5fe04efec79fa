package dev.sluice.spring;

import dev.sluice.spring.internal.BridgeConfiguration;
import dev.sluice.spring.internal.ClientConfiguration;
import dev.sluice.spring.internal.IfEnabled;
import dev.sluice.spring.internal.ObservabilityConfiguration;
import dev.sluice.spring.internal.RequestConfiguration;
import dev.sluice.spring.internal.ServletConfiguration;
import dev.sluice.spring.internal.WebFluxConfiguration;
import dev.sluice.spring.internal.WorkConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/** Sets up the client and all that uses it. Each part backs off to a bean of the application's. */
@AutoConfiguration
@IfEnabled("sluice.enabled")
@Import({
  ClientConfiguration.class,
  RequestConfiguration.class,
  WebFluxConfiguration.class,
  ServletConfiguration.class,
  WorkConfiguration.class,
  BridgeConfiguration.class,
  ObservabilityConfiguration.class
})
public final class SluiceAutoConfiguration {
  SluiceAutoConfiguration() {}
}
