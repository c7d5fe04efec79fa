package dev.sluice.contract;

import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.vertx.VertxLogging;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.client.WebClient;

/** The service of {@link Stack} in plain Vert.x code, with no Mono. */
final class VertxService {
  private VertxService() {}

  static Vertx vertx() {
    return Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
  }

  static Stack.Running start(Stack.Parts parts) {
    Vertx vertx = vertx();
    HttpServer server =
        vertx
            .createHttpServer(new HttpServerOptions().setCompressionSupported(true))
            .requestHandler(VertxLogging.wrap(router(vertx, parts), parts.logging()))
            .invalidRequestHandler(
                VertxLogging.wrap(
                    HttpServerRequest.DEFAULT_INVALID_REQUEST_HANDLER, parts.logging()));
    return new Stack.Running(
        join(server.listen(0, "127.0.0.1")).actualPort(), () -> join(vertx.close()));
  }

  static Stack.Running serve(Vertx vertx, Router router) {
    int port =
        join(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1")).actualPort();
    return new Stack.Running(port, () -> join(vertx.close()));
  }

  static <T> T join(Future<T> future) {
    return future.toCompletionStage().toCompletableFuture().join();
  }

  static Router router(Vertx vertx, Stack.Parts parts) {
    WebClient outgoing = VertxLogging.propagate(WebClient.create(vertx), parts.log());
    Router router = Router.router(vertx);
    router.route().handler(VertxLogging.handler(parts.logging()));
    router
        .get("/orders/:id")
        .method(HttpMethod.HEAD)
        .handler(routing -> findOrder(routing, parts.log()));
    router
        .get("/log/:severities/:status")
        .handler(
            routing -> {
              for (String name : routing.pathParam("severities").split("\\.")) {
                parts.log().at(Severity.valueOf(name)).log(name);
              }
              routing.response().setStatusCode(Integer.parseInt(routing.pathParam("status"))).end();
            });
    router
        .get("/throw")
        .handler(
            routing -> {
              throw new IllegalStateException("broken");
            });
    router
        .get("/error")
        .handler(
            routing -> vertx.setTimer(1, id -> routing.fail(new IllegalStateException("broken"))));
    router
        .get("/invalid")
        .handler(routing -> routing.fail(new ArithmeticException()))
        .failureHandler(routing -> routing.response().setStatusCode(422).end());
    router
        .get("/slow")
        .handler(routing -> waitForGate(parts).onSuccess(open -> routing.end("done")));
    router
        .get("/stream")
        .handler(
            routing ->
                routing
                    .response()
                    .setChunked(true)
                    .write("first")
                    .compose(sent -> waitForGate(parts))
                    .onSuccess(open -> routing.end("last")));
    router
        .get("/grpc/:code")
        .handler(
            routing ->
                routing
                    .response()
                    .endHandler(own -> {}) // An application may take these slots.
                    .closeHandler(own -> {})
                    .setChunked(true)
                    .putTrailer("grpc-status", routing.pathParam("code"))
                    .end("x"));
    router.get("/large").handler(routing -> routing.end("x".repeat(50_000)));
    router.post("/echo").handler(routing -> routing.request().body().onSuccess(routing::end));
    router
        .get("/socket")
        .handler(
            routing ->
                routing
                    .request()
                    .toWebSocket()
                    .onSuccess(socket -> socket.textMessageHandler(socket::writeTextMessage)));
    router
        .get("/call/:port")
        .handler(
            routing ->
                outgoing
                    .get(
                        Integer.parseInt(routing.pathParam("port")),
                        "127.0.0.1",
                        "/stock?token=secret")
                    .send()
                    .onSuccess(response -> routing.end(response.body()))
                    .onFailure(routing::fail));
    return router;
  }

  /** Early 4.5 versions have no {@code Vertx.timer}. */
  static Future<Void> after(long millis, Vertx vertx) {
    return Future.future(fired -> vertx.setTimer(millis, id -> fired.complete()));
  }

  private static void findOrder(RoutingContext routing, ReactiveLogger log) {
    String id = routing.pathParam("id");
    ReactiveLogger order = log.with("orderId", id);
    order.atInfo().log("before");
    after(1 + (id.hashCode() & 3), routing.vertx())
        .compose(
            fired ->
                routing
                    .vertx()
                    .executeBlocking(
                        () -> {
                          order.atInfo().log("after");
                          return "order " + id;
                        },
                        false))
        .onSuccess(routing::end);
  }

  private static Future<Void> waitForGate(Stack.Parts parts) {
    parts.arrived().complete(null);
    return Future.fromCompletionStage(parts.gate(), Vertx.currentContext());
  }
}
