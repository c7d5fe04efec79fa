package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.http.RequestLogging;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** What request logging needs on any web server. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
@IfEnabled("sluice.requests.enabled")
public final class RequestConfiguration {
  RequestConfiguration() {}

  @Bean
  @ConditionalOnMissingBean
  RequestLogging sluiceRequestLogging(
      Settings settings, LogClient client, Environment environment) {
    return Clients.requestLogging(settings.properties().requests(), client, environment);
  }

  @Bean
  static ServerFactories sluiceServerFactories(ObjectProvider<RequestLogging> logging) {
    return new ServerFactories(logging);
  }
}
