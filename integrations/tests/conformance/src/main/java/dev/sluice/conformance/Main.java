package dev.sluice.conformance;

import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.LogManager;

/** What {@code mvn -Plive} runs. It takes the project only from its argument. */
public final class Main {
  private static final String PROJECT = "--project=";

  private Main() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1 || !arguments[0].matches(PROJECT + ".+")) {
      System.err.println("Name the project to write to: mvn -q -Plive -Dlive.project=PROJECT_ID");
      System.exit(2);
    }
    LogManager.getLogManager().reset(); // gRPC would log the refusals that are asked for.
    Target target =
        new Target(
            arguments[0].substring(PROJECT.length()),
            System.getenv(),
            null,
            null,
            Duration.ofMinutes(2),
            Duration.ofSeconds(5));
    System.exit(run(target, System.out::println));
  }

  /** Returns 0 if all assumptions hold, 1 if one is broken, and 2 if none could be checked. */
  static int run(Target target, Consumer<String> output) {
    Consumer<String> lines = line -> output.accept(Text.printable(line));
    List<Suite.Result> results;
    try (Service service = new Service(target)) {
      lines.accept("Writing to %s at %s".formatted(service.logName(), service.endpoint()));
      results = Suite.run(service);
    } catch (RuntimeException failure) {
      lines.accept("Nothing was checked: " + failure.getMessage());
      lines.accept("The account must write and read. \"sluice.jar doctor\" prints the cure.");
      return 2;
    }
    for (Suite.Result result : results) {
      lines.accept("%-6s  %s".formatted(result.held() ? "held" : "BROKEN", result.assumption()));
      if (!result.held()) {
        lines.accept("          " + result.observation());
      }
    }
    long broken = results.stream().filter(result -> !result.held()).count();
    lines.accept("%d held, %d broken".formatted(results.size() - broken, broken));
    return broken == 0 ? 0 : 1;
  }
}
