package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.load.Results.Unit;
import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Each stack under as many requests as it can answer, with a healthy backend and a hung one. */
final class HttpLoad {
  private static final List<String> STACKS = List.of("Reactor Netty", "WebFlux", "Vert.x");
  private static final int ENTRIES_PER_REQUEST = 4;
  private static final double WARM_UP_SECONDS = 50;

  private HttpLoad() {}

  static void healthy(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      for (String stack : STACKS) {
        Map<String, Double> rates = new HashMap<>();
        for (String logging : List.of("off", "sluice", "google")) {
          try (ChildJvm service = start(backend, stack, logging);
              Callers callers = new Callers(Integer.parseInt(service.readLine()))) {
            rates.put(
                logging,
                measure(
                    backend,
                    service,
                    callers,
                    logging.equals("off") ? 0 : ENTRIES_PER_REQUEST,
                    scale));
            Bench.progress("%s, %s: %,.0f requests/s", stack, logging, rates.get(logging));
          }
        }
        double sluice = requireNonNull(rates.get("sluice"));
        results.add(
            stack + ", requests",
            Unit.RATE,
            sluice,
            "logging off",
            requireNonNull(rates.get("off")),
            0.8);
        results.add(
            stack + ", requests",
            Unit.RATE,
            sluice,
            Side.GOOGLE,
            requireNonNull(rates.get("google")),
            0);
      }
    }
  }

  static void outage(Results results, double scale) throws Exception {
    for (String stack : STACKS) {
      try (Backend backend = new Backend();
          ChildJvm service = start(backend, stack, "sluice");
          Callers callers = new Callers(Integer.parseInt(service.readLine()))) {
        double healthy = measure(backend, service, callers, ENTRIES_PER_REQUEST, scale);
        backend.behave("hang");
        double first = callers.callFor(10 * scale).perSecond();
        double early = Double.parseDouble(service.ask("heap"));
        double hung = (first + 2 * callers.callFor(20 * scale).perSecond()) / 3;
        Bench.progress("%s: %,.0f requests/s healthy, %,.0f hung", stack, healthy, hung);
        results.add(stack + ", requests", Unit.RATE, hung, "its healthy run", healthy, 0.9);
        results.add(
            stack + ", live heap after 30 s",
            Unit.MEBIBYTES,
            Double.parseDouble(service.ask("heap")),
            "after 10 s",
            early,
            0.95);
      }
    }
  }

  private static ChildJvm start(Backend backend, String stack, String logging) {
    return backend.startClient(List.of("-Xms512m", "-Xmx512m"), Service.class, stack, logging);
  }

  /** Returns the median rate of five rounds of 2 s, in each of which every entry must arrive. */
  private static double measure(
      Backend backend, ChildJvm service, Callers callers, int entriesPerRequest, double scale)
      throws IOException, InterruptedException {
    callers.callFor(WARM_UP_SECONDS * scale);
    settle(service);
    backend.takeCount();
    List<Callers.Round> rounds = new ArrayList<>();
    for (int i = 0; i < Bench.rounds(5, scale); i++) {
      Callers.Round round = callers.callFor(2 * scale);
      settle(service);
      long arrived = backend.takeCount();
      Bench.require(
          arrived == round.requests() * entriesPerRequest,
          round.requests() + " requests gave " + arrived + " entries");
      rounds.add(round);
    }
    return Cost.median(rounds, Callers.Round::perSecond);
  }

  /** A request entry is written just after the response, so the last need a moment. */
  private static void settle(ChildJvm service) throws InterruptedException {
    LockSupport.parkNanos(200_000_000);
    service.ask("flush");
  }
}
