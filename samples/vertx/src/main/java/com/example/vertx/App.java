package com.example.vertx;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.http.RequestLogging;
import dev.sluice.vertx.VertxLogging;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/** Listens on {@code PORT}, and logs where the environment says. */
public final class App extends AbstractVerticle {
  private final LogClient client = LogClient.fromEnvironment("orders");
  private final ReactiveLogger log = client.logger("orders");

  private App() {}

  public static void main(String[] arguments) {
    Vertx vertx = Vertx.vertx();
    App app = new App();
    vertx
        .deployVerticle(app)
        .onFailure(
            error -> {
              app.log.atError().cause(error).log("cannot start");
              VertxLogging.close(app.client).onComplete(closed -> Runtime.getRuntime().halt(1));
            });
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> vertx.close().toCompletionStage().toCompletableFuture().join()));
  }

  @Override
  public void start(Promise<Void> started) {
    RequestLogging logging = RequestLogging.of(client);
    Router router = Router.router(vertx);
    router.route().handler(VertxLogging.handler(logging));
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
        .requestHandler(VertxLogging.wrap(router, logging))
        .invalidRequestHandler(
            VertxLogging.wrap(HttpServerRequest.DEFAULT_INVALID_REQUEST_HANDLER, logging))
        .listen(Integer.parseInt(System.getenv().getOrDefault("PORT", "8080")))
        .onSuccess(server -> started.complete())
        .onFailure(started::fail);
  }

  @Override
  public void stop(Promise<Void> stopped) {
    VertxLogging.close(client).onSuccess(closed -> stopped.complete());
  }

  private static void find(ReactiveLogger log, RoutingContext routing) {
    String id = routing.pathParam("id");
    ReactiveLogger order = VertxLogging.bind(log, routing).with("orderId", id);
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
