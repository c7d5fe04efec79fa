package com.example.system;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** WebFlux: has an order paid, then tells shipping over Kafka and has a receipt sent. */
@EnableAutoConfiguration
@EnableAsync
@RestController
@Import(Receipts.class)
class Orders {
  private final ReactiveLogger log;
  private final WebClient payments;
  private final KafkaTemplate<String, String> kafka;
  private final Receipts receipts;

  Orders(
      LogClient client,
      WebClient.Builder web,
      @Value("${payments.url}") String paymentsUrl,
      KafkaTemplate<String, String> kafka,
      Receipts receipts) {
    this.log = client.logger("shop.orders");
    this.payments = web.baseUrl(paymentsUrl).build();
    this.kafka = kafka;
    this.receipts = receipts;
  }

  @PostMapping("/orders/{id}/checkout")
  Mono<ResponseEntity<String>> checkOut(@PathVariable("id") String id) {
    log.atInfo().log("checking out order {}", id);
    return payments
        .post()
        .uri("/payments/{id}", id)
        .retrieve()
        .toBodilessEntity()
        .publishOn(Schedulers.boundedElastic()) // Kafka's send may block.
        .flatMap(paid -> Mono.fromFuture(kafka.send(Shipping.TOPIC, id)))
        .doOnNext(sent -> receipts.send(id))
        .thenReturn(ResponseEntity.ok("placed"))
        .onErrorResume(
            WebClientException.class,
            error ->
                log.atWarning()
                    .write("order {} is not paid", id)
                    .thenReturn(ResponseEntity.status(HttpStatus.BAD_GATEWAY).body("not paid")));
  }
}
