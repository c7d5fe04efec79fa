package com.example.demo;

import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import java.time.Duration;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Looks orders up and charges them. No method is given a trace: it travels in the context. */
final class OrderService {
  record Order(int id, String item, double total) {}

  private static final Map<String, Order> ORDERS =
      Map.of("7", new Order(7, "kettle", 39.9), "8", new Order(8, "piano", 12_500));
  private static final double CARD_LIMIT = 1000;

  private final ReactiveLogger log;

  OrderService(ReactiveLogger log) {
    this.log = log;
  }

  HttpServer server() {
    return HttpServer.create()
        .host("127.0.0.1")
        .route(routes -> routes.post("/orders/{id}/checkout", this::checkout));
  }

  private Mono<Void> checkout(HttpServerRequest request, HttpServerResponse response) {
    return find(String.valueOf(request.param("id")))
        .flatMap(this::charge)
        .transform(log.onError("checkout failed"))
        .map(order -> 200)
        .defaultIfEmpty(404)
        .onErrorReturn(500)
        .flatMap(status -> response.status(status).send());
  }

  private Mono<Order> find(String id) {
    return Mono.justOrEmpty(ORDERS.get(id))
        .delayElement(Duration.ofMillis(10)) // Continues on another thread, as a database would.
        .transform(
            log.onNext(Severity.INFO, (entry, order) -> entry.field("order", order).log("found")))
        .switchIfEmpty(log.atWarning().write("no order {}", id).then(Mono.empty()));
  }

  private Mono<Order> charge(Order order) {
    if (order.total() > CARD_LIMIT) {
      return Mono.error(new IllegalStateException("card declined"));
    }
    return log.atInfo().field("total", order.total()).write("charged").thenReturn(order);
  }
}
