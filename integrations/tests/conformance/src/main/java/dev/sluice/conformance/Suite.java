package dev.sluice.conformance;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs all assumptions. One that is broken does not keep the others from being checked. */
final class Suite {
  /**
   * What became of one assumption.
   *
   * @param observation what the service did instead, or null if it held
   */
  record Result(String assumption, @Nullable String observation) {
    boolean held() {
      return observation == null;
    }
  }

  /** A tail takes a gap to be filled after this time. */
  private static final Duration USUAL_LAG = Duration.ofMinutes(1);

  private Suite() {}

  /** Throws if the account cannot write or read at all, which says nothing about an assumption. */
  static List<Result> run(Service service) {
    service.write(List.of(service.entry("first")));
    service.list(service.filter("insertId=first"), options -> {});

    List<Assumption> all =
        Stream.of(
                EntryAssumptions.ALL,
                LimitAssumptions.ALL,
                WriteAssumptions.ALL,
                QueryAssumptions.ALL,
                PagingAssumptions.ALL,
                TailAssumptions.all())
            .flatMap(List::stream)
            .toList();
    List<Result> calls =
        all.stream().map(one -> attempt(one.statement(), one.experiment(), service)).toList();
    Duration waited = service.awaitStored();

    List<Result> results = new ArrayList<>();
    results.add(
        attempt(
            "lists: an accepted entry can be listed within a minute",
            listed -> {
              Expect.equal("What never showed", listed.missing(), List.of());
              Expect.that(waited.compareTo(USUAL_LAG) <= 0, "It took " + waited.toSeconds() + " s");
            },
            service));
    for (int i = 0; i < all.size(); i++) {
      Assumption one = all.get(i);
      results.add(
          calls.get(i).held() ? attempt(one.statement(), one.check(), service) : calls.get(i));
    }
    return results;
  }

  private static Result attempt(String statement, Consumer<Service> step, Service service) {
    try {
      step.accept(service);
      return new Result(statement, null);
    } catch (Expect.Broken broken) {
      return new Result(statement, String.valueOf(broken.getMessage()));
    } catch (RuntimeException failure) {
      return new Result(statement, failure.toString());
    }
  }
}
