package dev.sluice.cli.doctor;

import com.google.logging.v2.LogEntry;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.LogReader;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;

/**
 * Looks for the entry. Accounts that may only write are normal, so the one failure here is a search
 * that works and does not find it.
 */
final class ReadCheck {
  private static final String UNVERIFIED = "The entry is written, not verified. ";

  /** A third of the project's quota of searches. */
  private static final Duration PAUSE = Duration.ofSeconds(3);

  private static final Duration LAST_SEARCH = Duration.ofSeconds(10);
  private static final long MOST_SKEW_SECONDS = 60;

  private final TestEntry entry;
  private final Refusals refusals;
  private final Report report;

  ReadCheck(TestEntry entry, Refusals refusals, Report report) {
    this.entry = entry;
    this.refusals = refusals;
    this.report = report;
  }

  /** Returns whether the entry was found, or else false if that could not be tried. */
  boolean run(CloudLogging api, Map<String, String> variables, Duration wait) {
    long start = System.nanoTime();
    LogEntry found;
    try (LogReader reader = LogReader.builder().environment(variables).api(api).build()) {
      found = search(reader, start, wait).timeout(wait.plus(LAST_SEARCH)).block();
    } catch (StatusRuntimeException refusal) {
      Failure why = refusals.ofRead(refusal);
      report.warn(UNVERIFIED + why.getMessage(), why.cures());
      return false;
    } catch (RuntimeException failure) {
      report.warn(
          UNVERIFIED
              + (Exceptions.unwrap(failure) instanceof TimeoutException
                  ? refusals.unansweredRead()
                  : failure.getMessage()),
          List.of());
      return false;
    }
    if (found == null) {
      throw refusals.ofMissingEntry(since(start));
    }
    report.ok("Found it after " + since(start).toMillis() + " ms");
    checkClock(found);
    return true;
  }

  /** Searches until it finds the entry, and one last time when the wait is over. */
  private Mono<LogEntry> search(LogReader reader, long start, Duration wait) {
    return reader
        .list(entry.filter(), options -> options.newestFirst().since(entry.timestamp()))
        .next()
        .repeatWhenEmpty(
            misses ->
                misses
                    .map(miss -> wait.minus(since(start)))
                    .takeWhile(left -> !left.isNegative())
                    .concatMap(left -> Mono.delay(left.compareTo(PAUSE) < 0 ? left : PAUSE)));
  }

  private void checkClock(LogEntry found) {
    long ahead = found.getTimestamp().getSeconds() - found.getReceiveTimestamp().getSeconds();
    if (found.hasReceiveTimestamp() && Math.abs(ahead) > MOST_SKEW_SECONDS) {
      report.warn(
          "This machine's clock is %d s %s the service's, so entries show at the wrong time."
              .formatted(Math.abs(ahead), ahead > 0 ? "ahead of" : "behind"),
          List.of(new Cure("Synchronise it. With systemd:", "timedatectl set-ntp true")));
    }
  }

  private static Duration since(long start) {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
