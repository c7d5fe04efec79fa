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

  private final Backend backend;
  private final String name;
  private final int entriesPerRequest;
  private final double scale;
  private final ChildJvm service;
  private final Callers callers;
  private final List<Callers.Round> rounds = new ArrayList<>();

  LoadedService(Backend backend, String stack, String logging, double scale)
      throws IOException, InterruptedException {
    this.backend = backend;
    this.name = stack + ", " + logging;
    this.entriesPerRequest = logging.equals("off") ? 0 : ENTRIES_PER_REQUEST;
    this.scale = scale;
    this.service = backend.startClient(Backend.CLIENT_HEAP, Service.class, stack, logging);
    this.callers = new Callers(Integer.parseInt(service.readLine()));
  }

  /** Warms each up, and then gives them eleven rounds of 2 s each, in turns. */
  static void measureInTurns(List<LoadedService> sides) throws IOException, InterruptedException {
    for (LoadedService side : sides) {
      side.warmUp();
    }
    for (int round = 1; round <= Bench.rounds(11, sides.get(0).scale); round++) {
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

  double liveMebibytes() throws InterruptedException {
    return Double.parseDouble(service.ask("heap"));
  }

  @Override
  public void close() throws IOException {
    callers.close();
    service.close();
  }

  /** Under full load the compiler gets so little CPU that the rate would climb for minutes. */
  private void warmUp() throws IOException, InterruptedException {
    Bench.progress("warm-up, %s", name);
    for (int i = 0; i < 3; i++) {
      callers.callFor(14 * scale, Callers.CONNECTIONS / 32);
      callFor(5);
    }
    takeCount();
  }

  private void play(int number) throws IOException, InterruptedException {
    Callers.Round round = callFor(2);
    long arrived = takeCount();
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
