package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.micrometer.SluiceMetrics;
import dev.sluice.micrometer.SluiceTracing;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.tracing.Tracer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Metrics, tracing, volume and health, each where its library is present. */
@Configuration(proxyBeanMethods = false)
public final class ObservabilityConfiguration {
  private static final String HEALTH_BEAN = "sluiceHealthIndicator";

  ObservabilityConfiguration() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(MeterBinder.class)
  @IfEnabled("sluice.metrics.enabled")
  static final class Metrics {
    @Bean
    @ConditionalOnMissingBean
    SluiceMetrics sluiceMetrics(LogClient client) {
      return new SluiceMetrics(client);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(Tracer.class)
  static final class Tracing {
    @Bean
    SmartInitializingSingleton sluiceTracing(ObjectProvider<Tracer> tracer, LogClient client) {
      return () -> tracer.ifUnique(unique -> SluiceTracing.follow(unique, client));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(Endpoint.class)
  static final class Volume {
    @Bean
    VolumeEndpoint sluiceVolumeEndpoint(LogClient client) {
      return new VolumeEndpoint(client);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(HealthIndicator.class)
  @IfEnabled("sluice.health.enabled")
  static final class HealthOnBoot4 {
    @Bean(HEALTH_BEAN)
    @ConditionalOnMissingBean(name = HEALTH_BEAN)
    HealthIndicator health(LogClient client) {
      HealthWatch watch = new HealthWatch(client);
      return () -> Health.status(watch.status()).withDetails(watch.details()).build();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(org.springframework.boot.actuate.health.HealthIndicator.class)
  @IfEnabled("sluice.health.enabled")
  static final class HealthOnBoot3 {
    @Bean(HEALTH_BEAN)
    @ConditionalOnMissingBean(name = HEALTH_BEAN)
    org.springframework.boot.actuate.health.HealthIndicator health(LogClient client) {
      HealthWatch watch = new HealthWatch(client);
      return () ->
          org.springframework.boot.actuate.health.Health.status(watch.status())
              .withDetails(watch.details())
              .build();
    }
  }
}
