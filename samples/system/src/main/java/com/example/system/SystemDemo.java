package com.example.system;

import dev.sluice.emulator.LoggingEmulator;
import java.io.IOException;
import java.time.Duration;
import reactor.core.publisher.Flux;

/** Starts the emulator and the shop, sends two checkouts at once, and prints what arrived. */
public final class SystemDemo {
  private SystemDemo() {}

  public static void main(String[] arguments) throws IOException {
    try (LoggingEmulator emulator = LoggingEmulator.start()) {
      Shop shop = new Shop(emulator.environment());
      try {
        Flux.just(7, Bank.FAILING_ORDER).flatMap(shop::checkOut).blockLast();
        emulator.awaitEntries("jsonPayload.work:*", 1, Duration.ofMinutes(1));
      } finally {
        shop.stop();
      }
      System.out.println(emulator.transcript());
    }
  }
}
