package com.example.webflux;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Listens on {@code PORT}, and logs where the environment says. The starter does the set-up. */
@SpringBootApplication
@RestController
public class App {
  private static final Logger SLF4J = LoggerFactory.getLogger(App.class);

  private final ReactiveLogger log;

  App(LogClient client) {
    this.log = client.logger("orders");
  }

  public static void main(String[] arguments) {
    SpringApplication.run(App.class, arguments);
  }

  @GetMapping("/orders/{id}")
  Mono<String> find(@PathVariable("id") String id) {
    return log.atInfo()
        .field("orderId", id)
        .write("looking up")
        .then(Mono.delay(Duration.ofMillis(5)))
        .doOnNext(tick -> SLF4J.atInfo().addKeyValue("orderId", id).log("found"))
        .thenReturn("order " + id);
  }

  /** Spring logs the exception, and the starter puts that line under the request. */
  @GetMapping("/fail")
  Mono<Void> fail() {
    return Mono.error(new IllegalStateException("out of stock"));
  }
}
