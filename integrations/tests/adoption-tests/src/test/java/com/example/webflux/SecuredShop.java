package com.example.webflux;

import java.security.Principal;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** WebFlux, with Security and Actuator. */
@SpringBootApplication
@RestController
public class SecuredShop {
  private static final Logger LOG = LoggerFactory.getLogger(SecuredShop.class);

  public record Order(int id, String owner, Instant placed, String note) {}

  public static void main(String[] arguments) {
    SpringApplication.run(SecuredShop.class, arguments);
  }

  @GetMapping("/orders/{id}")
  Mono<Order> find(@PathVariable int id, Principal user) {
    return Mono.just(new Order(id, user.getName(), Instant.EPOCH, null))
        .publishOn(Schedulers.boundedElastic())
        .doOnNext(order -> LOG.info("found the order of {}", order.owner()));
  }

  @GetMapping("/fail")
  Mono<Order> fail() {
    return Mono.error(new IllegalStateException("out of stock"));
  }
}
