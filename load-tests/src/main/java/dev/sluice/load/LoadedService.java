package dev.sluice.load;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A {@link Service} in its own JVM, and the connections that keep it busy. */
final class LoadedService implements AutoCloseable {
  private static final int ENTRIES_PER_REQUEST = 4;
  private static final int MOST_WARM_UPS = 10;

  /** A service is warm once a warm-up of ten seconds keeps its compiler busy for less than this. */
  private static final long WARM_COMPILER_MILLIS = 400;

  private final Backend backend;
  private final String name;
  private final int entriesPerRequest;
  private final double scale;
  private final ChildJvm service;
  private final Callers callers;
  private final List<Callers.Round> rounds = new ArrayList<>();
  private final List<Double> cpuMicros = new ArrayList<>();
  private long lostWhileCold;

  LoadedService(Backend backend, String stack, String logging, double scale)
      throws IOException, InterruptedException {
    this.backend = backend;
    this.name = stack + ", " + logging;
    this.entriesPerRequest = logging.equals("off") ? 0 : ENTRIES_PER_REQUEST;
    this.scale = scale;
    this.service = backend.startClient(Backend.CLIENT_HEAP, Service.class, stack, logging);
    this.callers = new Callers(Integer.parseInt(service.readLine()));
  }

  /** Warms each up, and then gives them seven rounds of 2 s each, in turns. */
  static void measureInTurns(List<LoadedService> sides) throws IOException, InterruptedException {
    for (LoadedService side : sides) {
      side.warmUp();
    }
    for (int round = 1; round <= Bench.rounds(7, sides.get(0).scale); round++) {
      for (LoadedService side : sides) {
        side.play(round);
      }
    }
  }

  @CanIgnoreReturnValue
  Callers.Round callFor(double seconds) throws IOException {
    return callers.callFor(seconds * scale, Callers.CONNECTIONS);
  }

  /** Returns the median of the rounds. */
  double rate() {
    return Cost.median(rounds, Callers.Round::perSecond);
  }

  /** Returns the median of the service's CPU for each request. */
  double cpuMicros() {
    return Cost.median(cpuMicros, micros -> micros);
  }

  long lostWhileCold() {
    return lostWhileCold;
  }

  double liveMebibytes() throws InterruptedException {
    return Double.parseDouble(service.ask("heap"));
  }

  @Override
  public void close() throws IOException {
    callers.close();
    service.close();
  }

  /**
   * It starts at full load, as a new instance of a busy service does. But there the compiler gets
   * so little CPU that the rate would climb for minutes.
   */
  private void warmUp() throws IOException, InterruptedException {
    callFor(4);
    lostWhileCold = Long.parseLong(service.ask("flush"));
    long compiling = Long.MAX_VALUE;
    for (int i = 0;
        i < Bench.rounds(MOST_WARM_UPS, scale) && compiling > WARM_COMPILER_MILLIS;
        i++) {
      long before = Long.parseLong(service.ask("compiler"));
      callers.callFor(8 * scale, Callers.CONNECTIONS / 32);
      callFor(2);
      compiling = Long.parseLong(service.ask("compiler")) - before;
      Bench.progress("warm-up, %s: %,d ms of compiling", name, compiling);
    }
    takeCount();
  }

  private void play(int number) throws IOException, InterruptedException {
    long cpu = Long.parseLong(service.ask("cpu"));
    Callers.Round round = callFor(2);
    long arrived = takeCount();
    cpuMicros.add((Long.parseLong(service.ask("cpu")) - cpu) / 1000.0 / round.requests());
    Bench.progress("round %d, %s: %,.0f requests/s", number, name, round.perSecond());
    Bench.require(
        arrived == round.requests() * entriesPerRequest,
        round.requests() + " requests gave " + arrived + " entries");
    rounds.add(round);
  }

  /** A request entry is written just after the response, so the last need a moment. */
  @CanIgnoreReturnValue
  private long takeCount() throws InterruptedException {
    LockSupport.parkNanos(200_000_000);
    service.ask("flush");
    return backend.takeCount();
  }
}
