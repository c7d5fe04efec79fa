package dev.sluice.contract;

import dev.sluice.reactornetty.ReactorNettyLogging;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRoutes;
import reactor.netty.resources.LoopResources;

/** The service of {@link Stack} on Reactor Netty. */
final class ReactorNettyService {
  private static final LoopResources ONE_LOOP = LoopResources.create("service", 1, true);

  private ReactorNettyService() {}

  static HttpServer server() {
    return HttpServer.create()
        .host("127.0.0.1")
        .runOn(ONE_LOOP)
        .compress(true)
        .protocol(HttpProtocol.HTTP11, HttpProtocol.H2C);
  }

  static HttpClient httpClient() {
    HttpClient client =
        HttpClient.newConnection().resolver(io.netty.resolver.DefaultAddressResolverGroup.INSTANCE);
    client.warmup().block();
    return client;
  }

  static Stack.Running start(Stack.Parts parts) {
    DisposableServer server =
        ReactorNettyLogging.wrap(server().route(routes -> route(routes, parts)), parts.logging())
            .bindNow();
    return new Stack.Running(server.port(), server::disposeNow);
  }

  private static void route(HttpServerRoutes routes, Stack.Parts parts) {
    HttpClient outgoing = ReactorNettyLogging.propagate(httpClient(), parts.log());
    routes
        .get("/orders/{id}", (in, out) -> out.sendString(parts.findOrder(in.param("id"))))
        .head("/orders/{id}", (in, out) -> out.sendString(parts.findOrder(in.param("id"))))
        .get(
            "/log/{severities}/{status}",
            (in, out) ->
                parts
                    .logEach(in.param("severities"))
                    .then(out.status(Integer.parseInt(in.param("status"))).send()))
        .get(
            "/throw",
            (in, out) -> {
              throw new IllegalStateException("broken");
            })
        .get(
            "/error",
            (in, out) ->
                Mono.delay(Duration.ofMillis(1))
                    .then(Mono.error(new IllegalStateException("broken"))))
        .get(
            "/invalid",
            (in, out) ->
                Mono.<Void>error(new ArithmeticException())
                    .onErrorResume(error -> out.status(422).send()))
        .get(
            "/grpc/{code}",
            (in, out) ->
                out.header("trailer", "grpc-status")
                    .trailerHeaders(trailers -> trailers.set("grpc-status", in.param("code")))
                    .sendString(Flux.just("x", "y")))
        .get("/large", (in, out) -> out.sendString(Mono.just("x".repeat(50_000))))
        .get("/slow", (in, out) -> out.sendString(parts.waitForGate().thenReturn("done")))
        .get(
            "/stream",
            (in, out) ->
                out.sendString(
                    Flux.concat(Mono.just("first"), parts.waitForGate().thenReturn("last"))))
        .post("/echo", (in, out) -> out.sendString(in.receive().aggregate().asString()))
        .ws("/socket", (in, out) -> out.sendString(in.receive().asString()))
        .get(
            "/call/{port}",
            (in, out) ->
                out.sendString(
                    outgoing
                        .get()
                        .uri("http://127.0.0.1:" + in.param("port") + "/stock?token=secret")
                        .responseContent()
                        .aggregate()
                        .asString()));
  }
}
