package dev.sluice.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.LogEntry;
import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.reactivestreams.Subscription;
import reactor.core.Exceptions;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Signal;

/**
 * Prints on the calling thread, and asks for an entry only when the one before is dealt with. So a
 * pager that waits holds the reader back, and uses no quota.
 */
final class Pump extends BaseSubscriber<LogEntry> {
  private static final long TICK_NANOS = MILLISECONDS.toNanos(300);
  private static final Duration LAST_FLUSH = Duration.ofSeconds(1);

  private final BlockingQueue<Signal<LogEntry>> signals = new LinkedBlockingQueue<>();

  private Pump() {}

  /** Returns when the entries end, and throws their error after it has printed those before. */
  static void run(Flux<LogEntry> entries, Printer printer) throws InterruptedException {
    Thread onStop = new Thread(() -> flushBriefly(printer));
    Runtime.getRuntime().addShutdownHook(onStop);
    Pump pump = entries.subscribeWith(new Pump());
    try {
      Throwable failure = pump.printUntilEnd(printer).getThrowable();
      printer.flush();
      if (failure != null) {
        throw Exceptions.propagate(failure);
      }
    } finally {
      pump.dispose();
      removeHook(onStop);
    }
  }

  @Override
  protected void hookOnSubscribe(Subscription subscription) {
    request(1);
  }

  @Override
  protected void hookOnNext(LogEntry entry) {
    signals.add(Signal.next(entry));
  }

  @Override
  protected void hookOnComplete() {
    signals.add(Signal.complete());
  }

  @Override
  protected void hookOnError(Throwable failure) {
    signals.add(Signal.error(failure));
  }

  private Signal<LogEntry> printUntilEnd(Printer printer) throws InterruptedException {
    long nextTick = System.nanoTime() + TICK_NANOS;
    while (true) {
      Signal<LogEntry> signal = signals.poll(nextTick - System.nanoTime(), NANOSECONDS);
      if (signal != null) {
        LogEntry entry = signal.get();
        if (entry == null) {
          return signal;
        }
        printer.add(entry);
        request(1);
      }
      if (System.nanoTime() - nextTick >= 0) {
        printer.tick();
        nextTick = System.nanoTime() + TICK_NANOS;
      }
    }
  }

  /** A full pipe must not keep Ctrl-C from ending the process. */
  private static void flushBriefly(Printer printer) {
    Worker worker = new Worker("sluice-flush", 1);
    worker.execute(printer::flush);
    worker.finish(LAST_FLUSH);
  }

  private static void removeHook(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException stopping) {
      // Then it is running already.
    }
  }
}
