package com.example.system;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import org.springframework.scheduling.annotation.Async;

/** Works on another thread, often after the request has been answered. */
class Receipts {
  private final ReactiveLogger log;

  Receipts(LogClient client) {
    this.log = client.logger("shop.receipts");
  }

  @Async
  void send(String order) {
    log.atInfo().log("sent the receipt for order {}", order);
  }
}
