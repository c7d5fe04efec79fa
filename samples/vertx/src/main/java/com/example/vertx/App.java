package com.example.vertx;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.vertx.VertxLogging;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/** Listens on {@code PORT}, and logs where the environment says. */
public final class App {
  private App() {}

  public static void main(String[] arguments) {
    LogClient client = LogClient.fromEnvironment("orders");
    ReactiveLogger log = client.logger("orders");
    Vertx vertx = Vertx.vertx();

    Router router = Router.router(vertx);
    router.route().handler(VertxLogging.handler(client));
    router.get("/orders/:id").handler(routing -> find(log, routing));
    router.get("/fail").handler(routing -> routing.fail(new IllegalStateException("out of stock")));
    router.errorHandler(
        500,
        routing -> {
          log.atError().cause(routing.failure()).log("order failed");
          routing.response().setStatusCode(500).end();
        });

    vertx
        .createHttpServer()
        .requestHandler(router)
        .listen(Integer.parseInt(System.getenv().getOrDefault("PORT", "8080")))
        .onFailure(
            error -> {
              log.atError().cause(error).log("cannot listen");
              System.exit(1);
            });
  }

  private static void find(ReactiveLogger log, RoutingContext routing) {
    String id = routing.pathParam("id");
    ReactiveLogger order = log.with("orderId", id);
    order.atInfo().log("looking up");
    routing
        .vertx()
        .setTimer(
            5,
            fired -> {
              order.atInfo().log("found");
              routing.response().putHeader("Content-Type", "text/plain").end("order " + id);
            });
  }
}
