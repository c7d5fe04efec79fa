package dev.sluice.grpc.internal.read;

import dev.sluice.grpc.internal.StatusInterpreter;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** Decides whether, and when, one subscription tries a failed call again. One call at a time. */
final class RetryPolicy extends Retry {
  enum Patience {
    /** Quota is waited for, and other faults that may pass get a few attempts. */
    USUAL,
    /** All that may pass is waited for. */
    ENDLESS
  }

  private static final int MOST_ATTEMPTS = 5;
  private static final Duration FIRST_PAUSE = Duration.ofMillis(200);

  /** Quota comes back by the minute, and quick retries would take it from others. */
  private static final Duration FIRST_QUOTA_PAUSE = Duration.ofSeconds(2);

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

  private final Session session;
  private final List<String> parents;
  private final Consumer<String> reports;

  private volatile Patience patience;

  // Since the last success.
  private int faults;
  private int quotaErrors;
  private boolean tokenRenewed;

  RetryPolicy(Session session, List<String> parents, Consumer<String> reports, Patience patience) {
    this.patience = patience;
    this.session = session;
    this.parents = parents;
    this.reports = reports;
  }

  /** Lifts the limit on attempts after faults that may pass. */
  void neverGiveUp() {
    patience = Patience.ENDLESS;
  }

  void succeeded() {
    faults = 0;
    quotaErrors = 0;
    tokenRenewed = false;
  }

  @Override
  public Publisher<?> generateCompanion(Flux<RetrySignal> signals) {
    return signals.concatMap(
        signal ->
            signal.failure() instanceof StatusRuntimeException failure
                    && !(failure instanceof ReadFailure)
                ? after(failure)
                : Mono.error(signal.failure()));
  }

  private Mono<Long> after(StatusRuntimeException failure) {
    Status status = failure.getStatus();
    if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED) {
      if (++quotaErrors == 1) {
        reports.accept("Waiting for quota. " + describe(status));
      }
      return pause(FIRST_QUOTA_PAUSE, quotaErrors);
    }
    if (StatusInterpreter.isTransient(status)
        && (++faults < MOST_ATTEMPTS || patience == Patience.ENDLESS)) {
      if (faults == MOST_ATTEMPTS) {
        reports.accept("Retrying. " + describe(status));
      }
      return pause(FIRST_PAUSE, faults).doOnNext(over -> session.reconnectNow());
    }
    // A status that we made ourselves, for want of a token, has a cause.
    if (status.getCode() == Status.Code.UNAUTHENTICATED
        && status.getCause() == null
        && !tokenRenewed
        && session.renewToken()) {
      tokenRenewed = true;
      return Mono.just(0L);
    }
    return Mono.error(new ReadFailure(describe(status), status, failure.getTrailers()));
  }

  /** Doubles with each failure, less up to a quarter so that readers do not return in step. */
  private static Mono<Long> pause(Duration first, int failures) {
    long millis =
        Math.min(first.toMillis() << Math.min(failures - 1, 16), LONGEST_PAUSE.toMillis());
    return Mono.delay(Duration.ofMillis(millis - ThreadLocalRandom.current().nextLong(millis / 4)));
  }

  private String describe(Status status) {
    String what =
        "Reading %s from %s ended with %s%s%s"
            .formatted(
                String.join(", ", parents),
                session.endpoint(),
                status.getCode(),
                status.getDescription() == null ? "" : ": " + status.getDescription(),
                status.getCause() == null ? "" : ": " + Text.of(status.getCause()));
    return Text.clip(what, Limits.NAME_BYTES) + (what.endsWith(".") ? "" : ".") + cure(status);
  }

  private String cure(Status status) {
    return switch (status.getCode()) {
      case PERMISSION_DENIED ->
          " Grant the account %s, and check that its scopes allow logging.read.".formatted(roles());
      case UNAUTHENTICATED -> " Check that the credentials are valid.";
      case RESOURCE_EXHAUSTED ->
          " A project gets 60 list calls a minute, and 10 open tails. Calls count against the caller's own project, not the one that is read; GOOGLE_CLOUD_QUOTA_PROJECT chooses another.";
      default -> "";
    };
  }

  private String roles() {
    return parents.stream()
        .map(
            parent ->
                Query.isView(parent)
                    ? "the Logs View Accessor role (roles/logging.viewAccessor) for a log view"
                    : "the Logs Viewer role (roles/logging.viewer)")
        .distinct()
        .collect(Collectors.joining(" and "));
  }
}
