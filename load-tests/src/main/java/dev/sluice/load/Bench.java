package dev.sluice.load;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Runs the named scenarios. A scale below 1 shortens them, for a smoke run. */
public final class Bench {
  private interface Scenario {
    void run(Results results, double scale) throws Exception;
  }

  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    scenarios.put("throughput", Throughput::overGrpc);
    scenarios.put("everyday", EverydayCost::overGrpc);
    scenarios.put("everyday-file", EverydayCost::toAFile);
    scenarios.put("first-entry", FirstEntry::run);
    scenarios.put("slow-server", Throughput::toASlowServer);
    scenarios.put("caller", CallerTime::run);
    scenarios.put("calls", Calls::run);
    scenarios.put("file", Throughput::toAFile);
    scenarios.put("http", HttpLoad::healthy);
    scenarios.put("propagation", HttpLoad::propagation);
    scenarios.put("outage", HttpLoad::outage);
    scenarios.put("soak", Soak::run);
    scenarios.put("growth", Throughput::growth);
    scenarios.put("day", Day::run);
    scenarios.put("spool", SpoolCost::run);
    scenarios.put("replay", Replay::run);
    scenarios.put("kills", Kills::run);
    if (arguments[0].equals("report")) {
      Report.write(scenarios.keySet());
      return;
    }
    for (String name :
        arguments[0].equals("all")
            ? List.copyOf(scenarios.keySet())
            : List.of(arguments[0].split(","))) {
      Scenario scenario = scenarios.get(name);
      if (scenario == null) {
        throw new IllegalArgumentException(
            "scenario must be all, report or some of " + scenarios.keySet() + ", but was " + name);
      }
      double scale = Double.parseDouble(arguments[1]);
      Results results = new Results();
      System.out.println("== " + name);
      scenario.run(results, scale);
      System.out.println(Report.table(results.rows()));
      if (scale == 1) {
        results.save(name);
      }
    }
  }

  /** A smoke run has one round, and a full one as many as asked. */
  static int rounds(int wanted, double scale) {
    return scale < 1 ? 1 : wanted;
  }

  @com.google.errorprone.annotations.FormatMethod
  static void progress(String format, Object... figures) {
    System.out.println("  " + String.format(Locale.ROOT, format, figures));
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}
