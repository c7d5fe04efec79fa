package com.example.quarkus;

import dev.sluice.LogClient;
import dev.sluice.vertx.VertxLogging;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Makes the client a bean, and gives each request its context and entry. */
@Singleton
class Logging {
  @Produces
  @Singleton
  LogClient client() {
    return LogClient.fromEnvironment("orders");
  }

  void close(@Disposes LogClient client) {
    client.close();
  }

  void install(@Observes Router router, LogClient client) {
    router.route().order(Integer.MIN_VALUE).handler(VertxLogging.handler(client));
  }
}
