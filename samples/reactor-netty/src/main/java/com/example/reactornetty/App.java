package com.example.reactornetty;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.reactornetty.ReactorNettyLogging;
import java.time.Duration;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;

/** Listens on {@code PORT}, and logs where the environment says. */
public final class App {
  private App() {}

  public static void main(String[] arguments) {
    LogClient client = LogClient.fromEnvironment("orders");
    ReactiveLogger log = client.logger("orders");

    HttpServer server =
        HttpServer.create()
            .port(Integer.parseInt(System.getenv().getOrDefault("PORT", "8080")))
            .route(
                routes ->
                    routes
                        .get(
                            "/orders/{id}",
                            (request, response) ->
                                response.sendString(find(log, String.valueOf(request.param("id")))))
                        .get(
                            "/fail",
                            (request, response) ->
                                Mono.<Void>error(new IllegalStateException("out of stock"))
                                    .transform(log.onError("order failed"))));

    ReactorNettyLogging.wrap(server, client).bindNow().onDispose().block();
  }

  private static Mono<String> find(ReactiveLogger log, String id) {
    ReactiveLogger order = log.with("orderId", id);
    return order
        .atInfo()
        .write("looking up")
        .then(Mono.delay(Duration.ofMillis(5)))
        .then(order.atInfo().write("found"))
        .thenReturn("order " + id);
  }
}
