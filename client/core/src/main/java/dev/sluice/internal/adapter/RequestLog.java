package dev.sluice.internal.adapter;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.capture.RequestScope;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.request.RequestSettings;
import dev.sluice.internal.request.Secrets;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * One request, from its start to its request entry. Any thread may call it; the first end holds.
 */
public final class RequestLog {
  /** What Google's own services log when the client left before it got a status. */
  private static final int CLIENT_CLOSED_REQUEST = 499;

  private final Requests requests;
  private final RequestSettings settings;
  private final String path;
  private final boolean skipped;
  private final boolean failuresOnly;
  private final RequestScope scope;
  private final long declaredBodyBytes;
  private final long startNanos = System.nanoTime();

  /**
   * Logs Explorer nests entries only under a parent that is no later than they are. It is rounded
   * down, since some frameworks stamp their lines in whole milliseconds.
   */
  private final Instant startedAt = Instant.ofEpochMilli(System.currentTimeMillis());

  private final LogContext context;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  /** The request entry's context, which lacks the scope: it is not its own child. */
  private final LogContext own;

  private volatile Supplier<@Nullable String> route = () -> null;
  private volatile Supplier<@Nullable Throwable> error = () -> null;
  private volatile @Nullable GrpcStatus grpcStatus;
  private volatile boolean reportedInProgress;

  /** The latency while the clock is stopped, and else negative. */
  private volatile long pausedAfter = -1;

  RequestLog(
      Requests requests,
      String path,
      String basePath,
      LogContext own,
      RequestScope scope,
      long declaredBodyBytes) {
    this.requests = requests;
    this.settings = requests.settings;
    this.path = path;
    this.skipped = settings.skipped.covers(path, basePath);
    this.failuresOnly = settings.failuresOnly.covers(path, basePath);
    this.own = own;
    this.scope = scope;
    this.declaredBodyBytes = declaredBodyBytes;
    this.context =
        own.withHttpRequest(settings.httpRequestOnEntries ? scope.request() : null)
            .withAttachment(RequestScope.class, scope)
            .withAttachment(RequestLog.class, this);
    if (settings.startEntry && !skipped && !failuresOnly) {
      requests.source.at(Severity.INFO).context(context).log("{} started", title());
    }
  }

  /** Returns the request whose context this is, if any. */
  public static @Nullable RequestLog in(LogContext context) {
    return context.attachment(RequestLog.class);
  }

  /** Returns the context for everything that handles the request. */
  public LogContext context() {
    return context;
  }

  public String requestId() {
    return requireNonNull(context.requestId());
  }

  /** Moves the request into the span that a tracer has started since, and returns its context. */
  public LogContext joinSpan(ContextView subscriberContext) {
    TraceContext span = requests.capture().contextSources().currentSpan(subscriberContext);
    if (span != null) {
      scope.adopt(span);
    }
    return scope.traced(LogContext.from(subscriberContext));
  }

  /** Sets where the route template is found. It is asked when an entry is written. */
  public void route(Supplier<@Nullable String> route) {
    this.route = route;
  }

  /** Notes the error that the handler ended with. */
  public void fail(Throwable error) {
    failure(() -> error);
  }

  /** Sets where that error is found, for a framework that does not announce it. */
  public void failure(Supplier<@Nullable Throwable> error) {
    this.error = error;
  }

  /** Notes the value of a header or trailer named {@link GrpcStatus#HEADER}, if there was one. */
  public void grpcStatus(@Nullable String header) {
    if (header != null) {
      grpcStatus = GrpcStatus.parse(header);
    }
  }

  /** Runs the task at the request's end, or now if that is past. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public void whenEnded(Runnable task) {
    ended.thenRun(task);
  }

  /** Returns in how many nanoseconds {@link #reportInProgress} is due. */
  public long inProgressAfter() {
    return Nanos.of(settings.inProgressAfter) - (System.nanoTime() - startNanos);
  }

  public void reportInProgress(Progress progress) {
    Severity severity = severityOf(progress.status());
    if (!ended.isDone() && wantsEntry(severity)) {
      reportedInProgress = true;
      entry(severity, progress, progress.status())
          .operation(operation().asFirst())
          .field("inProgress", true)
          .log("{} in progress", title());
    }
  }

  /** Stops the clock, for an adapter that cannot tell yet whether the request is over. */
  public void pause() {
    pausedAfter = System.nanoTime() - startNanos;
  }

  public void resume() {
    pausedAfter = -1;
  }

  /** Whether the adapter is to call {@link #finishAndDeliver} before the last bytes leave. */
  public boolean awaitsDelivery() {
    return settings.awaitDelivery != null;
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
    boolean logged = end(progress, false) || scope.worst() != null || progress.status() >= 500;
    return logged ? deliverSoFar() : Mono.empty();
  }

  /** Finishes now and sends the entries at once, for a server whose response cannot wait. */
  public void finishWithoutWaiting(Progress progress, String server) {
    finishAndDeliver(progress).subscribe();
    requests.warnThatNothingWaits(server);
  }

  /** Waits, if the settings ask for that, for what has been logged. Never errors. */
  public Mono<Void> deliverSoFar() {
    return settings.awaitDelivery != null
        ? requests
            .capture()
            .deliveries()
            .settle()
            .take(Duration.ofNanos(Nanos.of(settings.awaitDelivery)))
        : Mono.empty();
  }

  Secrets secrets() {
    return settings.secrets;
  }

  /** Returns whether it wrote a request entry. */
  @CanIgnoreReturnValue
  private boolean end(Progress progress, boolean aborted) {
    if (!ended.complete(true)) {
      return false;
    }
    Throwable fault = optional(error);
    boolean broken = aborted && fault != null;
    int status =
        aborted && progress.status() == 0
            ? (broken ? 500 : CLIENT_CLOSED_REQUEST)
            : progress.status();
    GrpcStatus grpc = grpcStatus;
    int outcome = Math.max(broken ? 500 : status, grpc == null ? 0 : grpc.asHttp());
    scope.end(outcome >= 500);
    Severity severity = severityOf(outcome);
    if (!wantsEntry(severity) && !reportedInProgress) {
      return false;
    }
    EntryBuilder entry = entry(severity, progress, status);
    if (reportedInProgress) {
      entry.operation(operation().asLast());
    }
    if (aborted) {
      entry.field("aborted", true);
    }
    if (fault != null && (status >= 500 || aborted)) {
      ErrorField.put(entry, fault, settings.secrets);
    }
    if (grpc != null) {
      entry.field("grpcStatus", grpc.code());
    }
    String ending = grpc == null || grpc.code() == 0 ? "" : " " + grpc.name();
    entry.log(title() + " " + status + ending + (aborted ? " aborted" : ""));
    return true;
  }

  private EntryBuilder entry(Severity severity, Progress progress, int status) {
    HttpRequestInfo start = scope.request();
    HttpRequestInfo whole =
        start.toBuilder()
            .status(status)
            .requestBytes(
                start.requestBytes() + Math.max(declaredBodyBytes, progress.requestBodyBytes()))
            .responseBytes(progress.responseBytes())
            .latency(
                Duration.ofNanos(pausedAfter < 0 ? System.nanoTime() - startNanos : pausedAfter))
            .build();
    EntryBuilder entry =
        requests
            .requestEntries
            .at(severity)
            .context(scope.traced(own))
            .timestamp(startedAt)
            .httpRequest(whole);
    String template = optional(route);
    return template == null ? entry : entry.field("route", template);
  }

  private boolean wantsEntry(Severity severity) {
    return settings.requestEntries
        && !skipped
        && (severity.isAtLeast(Severity.WARNING) || !failuresOnly);
  }

  private Severity severityOf(int status) {
    Severity ofStatus =
        status >= 500 ? Severity.ERROR : status >= 400 ? Severity.WARNING : Severity.INFO;
    return worse(ofStatus, requireNonNullElse(scope.worst(), ofStatus));
  }

  private String title() {
    String method = scope.request().method();
    return method.isEmpty()
        ? "Unreadable request"
        : Text.clip(method, Limits.NAME_BYTES)
            + " "
            + Text.clip(settings.secrets.mask(path), Limits.URL_BYTES);
  }

  private Operation operation() {
    return Operation.of(requestId(), settings.logName);
  }

  /** A framework that cannot tell a part, perhaps for its version, costs only that part. */
  private static <T> @Nullable T optional(Supplier<@Nullable T> part) {
    try {
      return part.get();
    } catch (RuntimeException | LinkageError fault) {
      return null;
    }
  }

  private static Severity worse(Severity one, Severity other) {
    return one.isAtLeast(other) ? one : other;
  }
}
