package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.ReactiveLogger;
import dev.sluice.load.Results.Unit;
import dev.sluice.testing.ChildJvm;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** In a new JVM, the time from before the client is built until its first entry is acknowledged. */
public final class FirstEntry {
  private FirstEntry() {}

  static void run(Results results, double scale) throws Exception {
    Map<String, List<Double>> millis =
        Map.of(Side.EVERYDAY, new ArrayList<>(), Side.GOOGLE, new ArrayList<>());
    try (Backend backend = new Backend()) {
      // The first round warms up the backend.
      for (int round = 0; round <= Bench.rounds(9, scale); round++) {
        for (Map.Entry<String, List<Double>> side : millis.entrySet()) {
          try (ChildJvm child =
              backend.startClient(
                  List.of("-cp", plainClassPath()), FirstEntry.class, side.getKey())) {
            double taken = Double.parseDouble(child.readLine());
            Bench.progress("%s: %,.0f ms", side.getKey(), taken);
            Bench.require(backend.takeCount() > 0, "No entry arrived");
            side.getValue().addAll(round == 0 ? List.of() : List.of(taken));
          }
        }
      }
    }
    results.add(
        "First entry stored",
        Unit.MILLIS,
        Cost.median(requireNonNull(millis.get(Side.EVERYDAY)), time -> time),
        Side.GOOGLE,
        Cost.median(requireNonNull(millis.get(Side.GOOGLE)), time -> time));
  }

  /** Without the frameworks that only other scenarios need, and that a client would prepare for. */
  private static String plainClassPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            jar ->
                Stream.of("tools" + File.separator + "jackson", "vertx", "micrometer")
                    .noneMatch(jar::contains))
        .collect(Collectors.joining(File.pathSeparator));
  }

  public static void main(String[] arguments) {
    long start = System.nanoTime();
    if (arguments[0].equals(Side.GOOGLE)) {
      com.google.cloud.logging.Logging logging = Clients.googleOptions().getService();
      logging.write(List.of(StandardEntry.forGoogle(1)));
      logging.flush();
    } else {
      ReactiveLogger log = Clients.sluice().build().logger(StandardEntry.TOPIC);
      StandardEntry.fill(log.atInfo(), 1)
          .context(StandardEntry.CONTEXT)
          .deliver(StandardEntry.MESSAGE)
          .block();
    }
    System.out.println((System.nanoTime() - start) / 1e6);
  }
}
