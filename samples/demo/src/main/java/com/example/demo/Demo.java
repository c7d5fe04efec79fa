package com.example.demo;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.reactornetty.ReactorNettyLogging;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;

/** Starts the emulator and the service, sends three requests at once, and prints what arrived. */
public final class Demo {
  private static final List<Integer> ORDER_IDS = List.of(7, 8, 9);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private Demo() {}

  public static void main(String[] arguments) {
    try (LoggingEmulator emulator = LoggingEmulator.start();
        LogClient client =
            LogClient.builder("orders").environment(emulator.environment()).build()) {
      OrderService orders = new OrderService(client.logger("checkout"));
      DisposableServer server = ReactorNettyLogging.wrap(orders.server(), client).bindNow();

      HttpClient http = HttpClient.create().host("127.0.0.1").port(server.port());
      Flux.fromIterable(ORDER_IDS)
          .flatMap(id -> http.post().uri("/orders/" + id + "/checkout").response())
          .blockLast(PATIENCE);
      server.disposeNow();

      emulator.awaitEntries(LogEntry::hasHttpRequest, ORDER_IDS.size(), PATIENCE);
      client.flush().block(PATIENCE);
      System.out.println(emulator.transcript());
      System.out.println(client.stats());
    }
  }
}
