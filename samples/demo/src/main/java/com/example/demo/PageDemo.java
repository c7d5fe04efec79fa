package com.example.demo;

import dev.sluice.LogClient;
import dev.sluice.reactornetty.ReactorNettyLogging;
import java.io.IOException;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.netty.DisposableServer;

/** Starts the emulator's jar, which the argument names, and keeps a shop busy for its page. */
public final class PageDemo {
  private static final Duration LONGEST_RUN = Duration.ofHours(1);

  private PageDemo() {}

  public static void main(String[] arguments) throws IOException {
    EmulatorProcess emulator = EmulatorProcess.start(arguments[0]);
    try (LogClient client =
        LogClient.builder("shop").environment(emulator.environment()).level("DEBUG").build()) {
      ShopService shop = new ShopService(client);
      DisposableServer server = ReactorNettyLogging.wrap(shop.server(), client).bindNow();
      Disposable traffic =
          Flux.merge(Shoppers.visit(server.port()), shop.restock())
              .take(LONGEST_RUN)
              .takeUntilOther(EmulatorProcess.orphaned())
              .then(client.flush())
              .doFinally(signal -> emulator.process().toHandle().destroy())
              .subscribe(null, Throwable::printStackTrace);

      System.out.println("Open " + emulator.page() + " and click \"failed requests\".");
      System.out.println("The shop gets traffic until you press Ctrl-C, or for an hour.");
      emulator.awaitEnd();
      traffic.dispose();
      server.disposeNow();
    }
  }
}
