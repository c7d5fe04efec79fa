package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.grpc.internal.wire.PartialErrors;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;

/** Reads what a call's status and trailers mean for its batch. */
public final class StatusInterpreter {
  private static final String BILLING_ACCOUNTS = "billingAccounts/";

  private final Endpoint endpoint;
  private final String parent;

  /** Whether a batch can wait for an operator. */
  private final boolean spooled;

  StatusInterpreter(Endpoint endpoint, String parent, boolean spooled) {
    this.spooled = spooled;
    this.endpoint = endpoint;
    this.parent = parent;
  }

  /**
   * Reads the end of one call.
   *
   * @param hasLogUnder whether any of the entries goes to a log under the given parent
   */
  Outcome of(Status status, Metadata trailers, int entries, Predicate<String> hasLogUnder) {
    if (status.isOk()) {
      return Outcome.STORED;
    }
    Map<Integer, Outcome.Problem> refused = new HashMap<>();
    Map<Integer, Status> errors = PartialErrors.in(trailers);
    errors.forEach(
        (index, error) -> {
          if (index >= 0 && index < entries) {
            refused.put(index, problem(error, trailers));
          }
        });
    // An account without the role can be told so for each entry.
    boolean allDenied =
        refused.size() == entries
            && errors.values().stream()
                .allMatch(error -> error.getCode() == Status.Code.PERMISSION_DENIED);
    // Another parent's denial is most likely a wrong route, which the fallback should hear of.
    boolean mayWait = spooled && (!blamesTheLog(status) || hasLogUnder.test(parent));
    if (mayWait && allDenied) {
      return new Outcome.Denied(requireNonNull(refused.get(0)));
    }
    if (!refused.isEmpty()) {
      return new Outcome.Stored(refused);
    }
    boolean throttled = status.getCode() == Status.Code.RESOURCE_EXHAUSTED;
    if (throttled || isTransient(status)) {
      return new Outcome.Unavailable(problem(status, trailers), throttled);
    }
    return mayWait && !blamesTheRequest(status)
        ? new Outcome.Denied(problem(status, trailers))
        : new Outcome.Rejected(problem(status, trailers));
  }

  /** Any other refusal, a proxy's among them, would erase a backlog that could still be sent. */
  private static boolean blamesTheRequest(Status status) {
    return status.getCode() == Status.Code.INVALID_ARGUMENT
        || status.getCode() == Status.Code.OUT_OF_RANGE;
  }

  private static boolean blamesTheLog(Status status) {
    return status.getCode() == Status.Code.PERMISSION_DENIED
        || status.getCode() == Status.Code.NOT_FOUND;
  }

  /** Whether the same call may succeed a moment later. */
  public static boolean isTransient(Status status) {
    return switch (status.getCode()) {
      // We cancel nothing, so CANCELLED is a stream reset by a server that is going away.
      case UNAVAILABLE, DEADLINE_EXCEEDED, INTERNAL, CANCELLED -> true;
      case UNKNOWN -> status.getCause() != null;
      default -> false;
    };
  }

  private Outcome.Problem problem(Status status, Metadata trailers) {
    StringJoiner words = new StringJoiner(": ", "", ".");
    words.add("Writing to " + endpoint + " ended with " + status.getCode());
    if (status.getDescription() != null) {
      words.add(status.getDescription());
    }
    if (status.getCause() != null) {
      words.add(Text.of(status.getCause()));
    }
    return new Outcome.Problem(
        Text.clip(words.toString(), Limits.NAME_BYTES) + cure(status),
        status.asRuntimeException(trailers));
  }

  private String cure(Status status) {
    if (status.getCode() == Status.Code.UNAUTHENTICATED
        && TokenFailures.isFromMetadataServer(status.getCause())) {
      return " Attach a service account to the instance or the service. On GKE, bind the pod's Kubernetes service account with Workload Identity.";
    }
    if (status.getCause() != null && TokenFailures.impersonationAnswer(status.getCause()) != null) {
      return ""; // Its description has the cure.
    }
    if (hasDeadEventLoop(status)) {
      return " The event loops that gRPC shares within this JVM have ended, as an OutOfMemoryError can make them. If this lasts, restart the process.";
    }
    if (concernsBillingAccount(status)) {
      return " Cloud Logging no longer takes entries for a billing account: write to a project, a folder or an organization.";
    }
    return switch (status.getCode()) {
      case PERMISSION_DENIED ->
          " Grant the service's account the Logs Writer role (roles/logging.logWriter) on "
              + parent
              + " or wherever the entry's log is, and enable the Cloud Logging API.";
      case UNAUTHENTICATED ->
          " Check that the credentials are valid and have the scope logging.write.";
      case NOT_FOUND -> " Check that " + parent + " exists.";
      case RESOURCE_EXHAUSTED -> " The write quota is used up: log less, or ask for more.";
      default -> "";
    };
  }

  private static boolean hasDeadEventLoop(Status status) {
    return status.getCause() instanceof RejectedExecutionException;
  }

  private boolean concernsBillingAccount(Status status) {
    return switch (status.getCode()) {
      case PERMISSION_DENIED, INVALID_ARGUMENT, NOT_FOUND, FAILED_PRECONDITION, UNIMPLEMENTED ->
          parent.startsWith(BILLING_ACCOUNTS)
              || String.valueOf(status.getDescription()).contains(BILLING_ACCOUNTS);
      default -> false;
    };
  }
}
