package dev.sluice.servlet.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.context.LogContext;
import dev.sluice.internal.bridge.EscapedError;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.GrpcStatus;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.MappingMatch;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/**
 * Follows one request to its end. Its dispatches come one after another, on any threads. The
 * container recycles request and response, so a timer sees only what was copied from them.
 */
final class ServletExchange implements AsyncListener, WatchedAsync.Owner {
  /** A filter is not told whether an error page follows, so it waits this long for one. */
  private static final long ERROR_PAGE_SECONDS = 1;

  private static final String SPRING_ROUTE =
      "org.springframework.web.servlet.HandlerMapping.bestMatchingPattern";

  /** Containers have no common type for it. */
  private static final Pattern CLIENT_HAS_LEFT =
      Pattern.compile("(?i)abort|eof|closed|reset|broken pipe|disconnect");

  private final RequestLog log;
  private final HttpServletResponse response;
  private final Set<ServletExchange> failing;
  private final boolean headOnly;
  private final AtomicLong bodyBytes = new AtomicLong();

  private volatile LogContext context;
  private volatile Progress progress = new Progress(0, 0, 0);
  private volatile @Nullable String route;

  /** The {@code Content-Length}, which Tomcat does not return as a header; negative if unknown. */
  private volatile long declaredLength = -1;

  private volatile int committedStatus;
  private volatile boolean inDispatch;
  private volatile @Nullable WatchedAsync async;
  private volatile boolean errorSent;
  private volatile boolean aborted;
  private volatile boolean ended;
  private volatile @Nullable Disposable errorPageTimer;

  /** Kept alive for the container's own line about it. */
  @SuppressWarnings("UnusedVariable")
  private volatile @Nullable EscapedError failure;

  ServletExchange(
      RequestLog log,
      HttpServletRequest request,
      HttpServletResponse response,
      Set<ServletExchange> failing) {
    this.log = log;
    this.context = log.context();
    this.response = response;
    this.failing = failing;
    this.headOnly = request.getMethod().equals("HEAD");
    log.route(() -> route);
    Disposable timer = later(() -> log.reportInProgress(progress), log.inProgressAfter());
    log.whenEnded(
        () -> {
          ended = true;
          timer.dispose();
        });
  }

  @Override
  public LogContext context() {
    return context;
  }

  /** Returns the context, in the span that a tracer may have started since. */
  LogContext joinSpan() {
    context = log.joinSpan(log.context().storeIn(Context.empty()));
    return context;
  }

  boolean isInDispatch() {
    return inDispatch;
  }

  void enterDispatch() {
    inDispatch = true;
    errorSent = false;
    Disposable timer = errorPageTimer;
    if (timer != null) {
      timer.dispose();
      failing.remove(this);
      log.resume();
      noteReset();
    }
    EscapedError.note(null);
    setRequestId();
  }

  void leaveDispatch(HttpServletRequest request, @Nullable Throwable thrown) {
    inDispatch = false;
    boolean errorPage = request.getDispatcherType() == DispatcherType.ERROR;
    if (!errorPage) {
      noteRoute(request);
    }
    if (thrown != null) {
      noteFailure(thrown);
    }
    if (thrown == null && (request.isAsyncStarted() || (async != null && !errorPage))) {
      return; // The container tells of the end. After an exception, it may not.
    }
    boolean undecided = (thrown != null && !response.isCommitted()) || errorSent;
    aborted |= thrown != null && !undecided;
    progress = measure(thrown != null && !errorSent && undecided ? 500 : status());
    if (undecided && !errorPage) {
      awaitErrorPage();
    } else if (aborted) {
      log.abort(progress);
    } else {
      await(log.finishAndDeliver(progress));
    }
  }

  /** An error page and a reset clear the headers. */
  void setRequestId() {
    response.setHeader(Propagation.REQUEST_ID, log.requestId());
  }

  @SuppressWarnings("ReferenceEquality")
  @Override
  public AsyncContext watch(AsyncContext started, ServletResponse watched) {
    WatchedAsync known = async;
    if (started instanceof WatchedAsync) {
      return started;
    }
    if (known == null) {
      started.addListener(this);
    }
    if (known == null || known.async != started) {
      known = new WatchedAsync(started, this, watched);
      async = known;
    }
    return known;
  }

  void noteErrorSent() {
    errorSent = true;
    noteReset();
  }

  void noteReset() {
    bodyBytes.set(0);
    declaredLength = -1;
  }

  void noteLength(long length) {
    declaredLength = length;
  }

  void noteAborted(long unsentBytes) {
    aborted = true;
    bodyBytes.addAndGet(-unsentBytes);
  }

  /**
   * The container sends the response as soon as it has all that {@code Content-Length} promised.
   */
  void beforeWrite(long bytes) {
    long total = bodyBytes.addAndGet(bytes);
    if (log.awaitsDelivery() && total >= declaredLength && declaredLength >= 0) {
      beforeLastBytes();
    }
  }

  void afterWrite() {
    if (!ended && committedStatus == 0 && !errorSent && response.isCommitted()) {
      committedStatus = response.getStatus();
      progress = measure(response.getStatus(), false);
    }
  }

  /** Waits for the request's entries, if the settings ask for that. */
  void beforeLastBytes() {
    if (log.awaitsDelivery() && !ended) {
      await(log.finishAndDeliver(measure(response.getStatus())));
    }
  }

  /** Likewise without a wait, since any thread may complete an asynchronous request. */
  @Override
  public void deliverBeforeEnd(Runnable completion) {
    if (log.awaitsDelivery() && !ended) {
      log.finishAndDeliver(measure(response.getStatus())).subscribe(null, null, completion);
    } else {
      completion.run();
    }
  }

  void end() {
    failing.remove(this);
    if (aborted) {
      log.abort(progress);
    } else {
      log.finish(progress);
    }
  }

  @Override
  public void onComplete(AsyncEvent event) {
    if (!ended && (!aborted || progress.status() != 0)) {
      progress = measure(status());
    }
    end();
  }

  @Override
  public void onError(AsyncEvent event) {
    Throwable error = event.getThrowable();
    if (error instanceof IOException && CLIENT_HAS_LEFT.matcher(error.toString()).find()) {
      aborted = true;
    } else if (error != null) {
      noteFailure(error);
      aborted |= committedStatus != 0;
    }
  }

  @Override
  public void onStartAsync(AsyncEvent event) {
    event.getAsyncContext().addListener(this); // Each cycle forgets the listeners of the last.
  }

  @Override
  public void onTimeout(AsyncEvent event) {}

  /** A write that fails because the client has left is no fault of the application's. */
  private void noteFailure(Throwable error) {
    if (!aborted) {
      log.fail(error);
    }
    failure = new EscapedError(error, context);
    EscapedError.note(failure);
  }

  private void awaitErrorPage() {
    log.pause();
    await(log.deliverSoFar());
    failing.add(this);
    errorPageTimer = later(this::end, SECONDS.toNanos(ERROR_PAGE_SECONDS));
  }

  private void noteRoute(HttpServletRequest request) {
    if (request.getAttribute(SPRING_ROUTE) instanceof String pattern) {
      route = pattern;
    } else if (route == null
        && request.getHttpServletMapping().getMappingMatch() != MappingMatch.DEFAULT) {
      route = request.getHttpServletMapping().getPattern();
    }
  }

  /** A container may change the status after it has sent it. */
  private int status() {
    return committedStatus != 0 ? committedStatus : response.getStatus();
  }

  private Progress measure(int status) {
    return measure(status, true);
  }

  private Progress measure(int status, boolean whole) {
    Supplier<Map<String, String>> trailers = response.getTrailerFields();
    log.grpcStatus(response.getHeader(GrpcStatus.HEADER));
    // The container asks for them too, and only gRPC's are known not to mind.
    if (whole
        && trailers != null
        && String.valueOf(response.getContentType()).startsWith("application/grpc")) {
      log.grpcStatus(trailers.get().get(GrpcStatus.HEADER));
    }
    long bytes = HeaderSizes.STATUS_LINE;
    for (String name : Set.copyOf(response.getHeaderNames())) {
      for (String value : response.getHeaders(name)) {
        bytes += HeaderSizes.of(name, value);
      }
    }
    // A container may send a file by itself.
    long body = aborted ? bodyBytes.get() : Math.max(bodyBytes.get(), declaredLength);
    return new Progress(
        status, 0, bytes + ((headOnly || status == 204 || status == 304) ? 0 : body));
  }

  private void await(Mono<Void> delivered) {
    if (log.awaitsDelivery() && !Schedulers.isInNonBlockingThread()) {
      delivered.block();
    }
  }

  private static Disposable later(Runnable task, long nanos) {
    return Schedulers.parallel().schedule(task, nanos, NANOSECONDS);
  }
}
