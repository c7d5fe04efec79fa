package dev.sluice.internal.work.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.work.ErrorField;
import dev.sluice.internal.work.WorkLogger;
import dev.sluice.internal.work.WorkUnit;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/**
 * An HTTP request as a unit of work: its status decides its outcome, and its entry describes it.
 */
public final class RequestLog extends WorkUnit {
  /** What Google's own services log when the client left before it got a status. */
  private static final int CLIENT_CLOSED_REQUEST = 499;

  private final RequestSettings settings;
  private final RequestHead head;
  private final String path;
  private final boolean skipped;
  private final boolean failuresOnly;
  private volatile Supplier<@Nullable String> route = () -> null;
  private volatile @Nullable GrpcStatus grpcStatus;
  private volatile @Nullable String peerIp;
  private volatile boolean reportedInProgress;

  RequestLog(
      WorkLogger logger,
      RequestSettings settings,
      RequestHead head,
      String basePath,
      LogContext context) {
    super(logger, context, false, Context.empty());
    this.settings = settings;
    this.head = head;
    this.path = head.path();
    this.skipped = settings.skipped.covers(path, basePath);
    this.failuresOnly = settings.failuresOnly.covers(path, basePath);
    if (settings.startEntry && !skipped && !failuresOnly) {
      childEntry(Severity.INFO).log("{} started", title());
    }
  }

  /** Returns the request whose context this is, if any. */
  public static @Nullable RequestLog of(LogContext context) {
    return WorkScope.in(context) instanceof RequestLog request ? request : null;
  }

  @Override
  public HttpRequestInfo request() {
    return head.describe(settings.masker).build();
  }

  public String requestId() {
    return requireNonNull(context().requestId());
  }

  /** Sets where the route template is found. It is asked when an entry is written. */
  public void route(Supplier<@Nullable String> route) {
    this.route = route;
  }

  /** Notes the value of a header or trailer named {@link GrpcStatus#HEADER}, if there was one. */
  public void grpcStatus(@Nullable String header) {
    if (header != null) {
      grpcStatus = GrpcStatus.parse(header);
    }
  }

  public void grpcStatus(GrpcStatus status) {
    grpcStatus = status;
  }

  /** For a framework that tells the client's address only after the start. */
  public void peerIp(@Nullable String address) {
    peerIp = address;
  }

  /** Returns in how many nanoseconds {@link #reportInProgress} is due. */
  public long inProgressAfter() {
    return Nanos.of(settings.inProgressAfter) - elapsedNanos();
  }

  public void reportInProgress(Progress progress) {
    Severity severity = severityOf(progress.status());
    if (!hasEnded() && wantsEntry(severity)) {
      reportedInProgress = true;
      keep();
      String template = optional(route);
      EntryBuilder entry = requestEntry(severity, progress, progress.status(), template);
      complete(entry.operation(operation().asFirst()).field("inProgress", true), template, 1)
          .log("{} in progress", title());
    }
  }

  /** The whole response was sent. */
  public void finish(Progress progress) {
    end(progress, false);
  }

  /** The connection ended before the response did. */
  public void abort(Progress progress) {
    end(progress, true);
  }

  /** Finishes now, and returns a {@code Mono} that waits for the entries and never errors. */
  public Mono<Void> finishAndDeliver(Progress progress) {
    boolean logged = end(progress, false) || worst() != null || progress.status() >= 500;
    return logged ? deliverSoFar() : Mono.empty();
  }

  /** Finishes now and sends the entries at once, for a server whose response cannot wait. */
  public void finishWithoutWaiting(Progress progress, String server) {
    finishAndDeliver(progress).subscribe();
    logger.reportOnce(
        "On "
            + server
            + ", awaitDelivery sends a request's entries at once, but the response does not wait: that would delay all requests on its connection. To wait, end the response after client.flush(), or serve HTTP/1.1.");
  }

  /** Returns whether it wrote a request entry. */
  @CanIgnoreReturnValue
  private boolean end(Progress progress, boolean aborted) {
    if (!claimEnd()) {
      return false;
    }
    Throwable fault = error();
    boolean broken = aborted && fault != null;
    int status =
        aborted && progress.status() == 0
            ? (broken ? 500 : CLIENT_CLOSED_REQUEST)
            : progress.status();
    GrpcStatus grpc = grpcStatus;
    int outcome = Math.max(broken ? 500 : status, grpc == null ? 0 : grpc.asHttp());
    Severity severity = severityOf(outcome);
    double share = close(outcome >= 500, severity);
    if ((!wantsEntry(severity) && !reportedInProgress) || isLeftOut(share, severity)) {
      return false;
    }
    String template = optional(route);
    EntryBuilder entry = requestEntry(severity, progress, status, template);
    if (reportedInProgress) {
      entry.operation(operation().asLast());
    }
    if (aborted) {
      entry.field("aborted", true);
    }
    if (fault != null && (status >= 500 || aborted)) {
      ErrorField.put(entry, fault, settings.masker);
    }
    if (grpc != null) {
      entry.field("grpcStatus", grpc.code());
    }
    String ending = grpc == null || grpc.code() == 0 ? "" : " " + grpc.name();
    complete(entry, template, share)
        .log(title() + " " + status + ending + (aborted ? " aborted" : ""));
    return true;
  }

  private EntryBuilder requestEntry(
      Severity severity, Progress progress, int status, @Nullable String template) {
    HttpRequestInfo whole =
        head.describe(settings.masker)
            .remoteIp(head.remoteIp() != null ? head.remoteIp() : peerIp)
            .status(status)
            .requestBytes(
                head.bytes() + Math.max(head.declaredBodyBytes(), progress.requestBodyBytes()))
            .responseBytes(progress.responseBytes())
            .latency(Duration.ofNanos(elapsedNanos()))
            .build();
    EntryBuilder entry = entry(severity).httpRequest(whole);
    return template == null ? entry : entry.field("route", template);
  }

  private boolean wantsEntry(Severity severity) {
    return settings.requestEntries
        && !skipped
        && (severity.isAtLeast(Severity.WARNING) || !failuresOnly);
  }

  private Severity severityOf(int status) {
    return severity(
        status >= 500 ? Severity.ERROR : status >= 400 ? Severity.WARNING : Severity.INFO);
  }

  private String title() {
    return head.method().isEmpty()
        ? "Unreadable request"
        : Text.clip(head.method(), Limits.NAME_BYTES)
            + " "
            + Text.clip(settings.masker.mask(path), Limits.URL_BYTES);
  }

  private Operation operation() {
    return Operation.of(requestId(), settings.logName);
  }
}
