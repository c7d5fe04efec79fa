package com.example.quarkus;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Serves the same routes as the samples, one of them on a worker thread. */
@Singleton
class Orders {
  private final ReactiveLogger log;

  Orders(LogClient client) {
    this.log = client.logger("orders");
  }

  void route(@Observes Router router) {
    router.get("/orders/:id").handler(this::lookUp).blockingHandler(this::answer);
    router.get("/fail").handler(this::fail);
  }

  private void lookUp(RoutingContext routing) {
    log.atInfo().field("orderId", routing.pathParam("id")).log("looking up");
    routing.next();
  }

  private void answer(RoutingContext routing) {
    log.atInfo().field("orderId", routing.pathParam("id")).log("found");
    routing.end("order " + routing.pathParam("id"));
  }

  private void fail(RoutingContext routing) {
    log.atError().cause(new IllegalStateException("out of stock")).log("order failed");
    routing.fail(500);
  }
}
