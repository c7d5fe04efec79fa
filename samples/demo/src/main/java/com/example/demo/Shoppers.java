package com.example.demo;

import io.netty.handler.codec.http.HttpMethod;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

/** Requests for the shop, one or two a second, in waves. */
final class Shoppers {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final double TICKS_IN_A_WAVE = 150;

  private Shoppers() {}

  /** The first request fails, so that there is one to look at from the start. */
  static Flux<Void> visit(int port) {
    HttpClient http = HttpClient.create().host("127.0.0.1").port(port);
    return Flux.interval(TICK)
        .onBackpressureDrop()
        .filter(tick -> ThreadLocalRandom.current().nextDouble() < busyness(tick))
        .flatMap(tick -> anyRequest(http, 1000 + tick))
        .startWith(send(http, HttpMethod.POST, "/orders/999/checkout/piano"));
  }

  private static double busyness(long tick) {
    return 0.35 + 0.25 * Math.cos(2 * Math.PI * tick / TICKS_IN_A_WAVE);
  }

  private static Mono<Void> anyRequest(HttpClient http, long order) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String product = ShopService.PRODUCTS.get(random.nextInt(ShopService.PRODUCTS.size())).name();
    return switch (random.nextInt(10)) {
      case 0 -> send(http, HttpMethod.GET, "/products/unicorn");
      case 1, 2, 3, 4 -> send(http, HttpMethod.POST, "/orders/" + order + "/checkout/" + product);
      default -> send(http, HttpMethod.GET, "/products/" + product);
    };
  }

  private static Mono<Void> send(HttpClient http, HttpMethod method, String path) {
    return http.request(method).uri(path).responseContent().then();
  }
}
