package com.example.system;

import com.example.demo.EmulatorProcess;
import java.io.IOException;
import java.time.Duration;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Starts the emulator's jar, which the argument names, and keeps the shop busy for its page. */
public final class SystemPageDemo {
  private static final int ORDERS = 10;

  private SystemPageDemo() {}

  public static void main(String[] arguments) throws IOException {
    EmulatorProcess emulator = EmulatorProcess.start(arguments[0]);
    Shop shop = new Shop(emulator.environment());
    Disposable traffic =
        Flux.interval(Duration.ofSeconds(1))
            .onBackpressureDrop()
            .concatMap(tick -> shop.checkOut((int) (tick % ORDERS) + 1))
            .take(Duration.ofHours(1))
            .takeUntilOther(EmulatorProcess.orphaned())
            .publishOn(Schedulers.boundedElastic())
            .doFinally(
                signal -> {
                  shop.stop();
                  emulator.process().toHandle().destroy();
                })
            .subscribe(null, Throwable::printStackTrace);

    System.out.println("Open " + emulator.page() + " and click \"failed requests\".");
    System.out.println("The shop gets checkouts until you press Ctrl-C, or for an hour.");
    emulator.awaitEnd();
    traffic.dispose();
  }
}
