package com.example.demo;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeoutException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** A shop with slow dependencies and bad luck, so that its log has a bit of everything. */
final class ShopService {
  record Product(String name, double price, List<String> tags) {}

  static final List<Product> PRODUCTS =
      List.of(
          new Product("kettle", 39.9, List.of("kitchen")),
          new Product("teapot", 24, List.of("kitchen", "sale")),
          new Product("lamp", 65, List.of("home")),
          new Product("rug", 180, List.of("home", "sale")),
          new Product("bicycle", 720, List.of("outdoors")),
          new Product("piano", 12_500, List.of("music")));
  private static final double CARD_LIMIT = 1000;

  private final ReactiveLogger catalog;
  private final ReactiveLogger checkout;
  private final ReactiveLogger payments;

  ShopService(LogClient client) {
    catalog = client.logger("catalog");
    checkout = client.logger("checkout");
    payments = client.logger("payments");
  }

  HttpServer server() {
    return HttpServer.create()
        .host("127.0.0.1")
        .route(
            routes ->
                routes
                    .get(
                        "/products/{product}",
                        (request, response) -> answer(find(request), response))
                    .post(
                        "/orders/{order}/checkout/{product}",
                        (request, response) -> answer(buy(request), response)));
  }

  /** A job that logs outside any request. */
  Flux<Void> restock() {
    return Flux.interval(Duration.ofSeconds(8))
        .onBackpressureDrop()
        .concatMap(
            round -> catalog.at(Severity.NOTICE).field("items", between(5, 60)).write("restocked"));
  }

  private static Mono<Void> answer(Mono<Product> result, HttpServerResponse response) {
    return result
        .map(product -> 200)
        .defaultIfEmpty(404)
        .onErrorReturn(TimeoutException.class, 504)
        .onErrorReturn(500)
        .flatMap(status -> response.status(status).send());
  }

  private Mono<Product> find(HttpServerRequest request) {
    String name = String.valueOf(request.param("product"));
    Mono<Void> query =
        between(0, 3) == 0
            ? catalog.atDebug().field("key", name).write("cache miss").then(pause(15, 60))
            : pause(1, 5);
    return query
        .thenMany(Flux.fromIterable(PRODUCTS))
        .filter(product -> product.name().equals(name))
        .next()
        .delayUntil(product -> catalog.atInfo().field("product", product).write("found"))
        .switchIfEmpty(catalog.atWarning().write("no product {}", name).then(Mono.empty()));
  }

  private Mono<Product> buy(HttpServerRequest request) {
    ReactiveLogger order = checkout.with("order", String.valueOf(request.param("order")));
    return find(request)
        .delayUntil(product -> pause(5, 30).then(order.atInfo().write("reserved")))
        .delayUntil(this::charge)
        .transform(order.onError("checkout failed"));
  }

  private Mono<Void> charge(Product product) {
    Mono<Void> outcome =
        product.price() > CARD_LIMIT
            ? Mono.error(() -> new IllegalStateException("card declined"))
            : payments.atInfo().field("total", product.price()).write("charged");
    return pause(40, 160)
        .then(between(0, 6) == 0 ? retry() : Mono.empty())
        .then(outcome)
        .timeout(Duration.ofMillis(900));
  }

  private Mono<Void> retry() {
    return payments
        .atWarning()
        .field("attempt", 2)
        .write("gateway is busy, retrying")
        .then(pause(300, 1100));
  }

  private static Mono<Void> pause(int leastMillis, int mostMillis) {
    return Mono.delay(Duration.ofMillis(between(leastMillis, mostMillis))).then();
  }

  private static int between(int least, int bound) {
    return ThreadLocalRandom.current().nextInt(least, bound);
  }
}
