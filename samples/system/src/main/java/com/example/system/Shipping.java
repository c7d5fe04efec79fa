package com.example.system;

import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.http.RequestLogging;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.kafka.annotation.KafkaListener;

/** A Kafka listener. The starter gives each record its producer's trace, and one entry. */
@EnableAutoConfiguration
class Shipping {
  static final String TOPIC = "orders";

  private final ReactiveLogger log;

  Shipping(LogClient client) {
    this.log = client.logger("shop.shipping");
  }

  @KafkaListener(id = "shipping", topics = TOPIC)
  void pack(String order) {
    RequestLogging.addField(CurrentContext.get(), "order", order);
    log.atInfo().log("packing order {}", order);
  }
}
