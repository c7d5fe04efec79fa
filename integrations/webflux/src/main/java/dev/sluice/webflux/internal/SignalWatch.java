package dev.sluice.webflux.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.GrpcStatus;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Ends a request's log by its handler's signals, on servers whose socket is out of reach. It knows
 * a body's size only from {@code Content-Length}.
 */
final class SignalWatch {
  /** If the client leaves while an error handler works, no commit and no signal comes. */
  private static final long COMMIT_PATIENCE_SECONDS = 30;

  private final RequestLog log;
  private final ServerHttpResponse response;

  /** Zero until the response is committed. A servlet response is recycled, so it is read then. */
  private volatile int status;

  private volatile long responseBytes;

  /** An error handler further out is to choose the status. */
  private volatile boolean endsAtCommit;

  SignalWatch(RequestLog log, ServerHttpResponse response) {
    this.log = log;
    this.response = response;
  }

  Mono<Void> follow(Mono<Void> handling) {
    response.getHeaders().set(Propagation.REQUEST_ID, log.requestId());
    response.beforeCommit(() -> Mono.defer(this::commit));
    Disposable timer =
        Schedulers.parallel()
            .schedule(() -> log.reportInProgress(progress()), log.inProgressAfter(), NANOSECONDS);
    log.whenEnded(timer::dispose);
    return handling
        .doOnError(error -> onError())
        .then(Mono.defer(this::finish))
        .doOnCancel(() -> log.abort(progress()));
  }

  private Mono<Void> commit() {
    readResponse();
    return endsAtCommit ? log.finishAndDeliver(progress()) : log.deliverSoFar();
  }

  private Mono<Void> finish() {
    if (status == 0) {
      readResponse();
    }
    return log.finishAndDeliver(progress());
  }

  private void onError() {
    if (status == 0) {
      endsAtCommit = true;
      Disposable timer =
          Schedulers.parallel()
              .schedule(() -> log.abort(progress()), COMMIT_PATIENCE_SECONDS, SECONDS);
      log.whenEnded(timer::dispose);
    } else {
      log.abort(progress());
    }
  }

  private void readResponse() {
    log.grpcStatus(response.getHeaders().getFirst(GrpcStatus.HEADER));
    HttpStatusCode code = response.getStatusCode();
    responseBytes =
        HeaderSizes.STATUS_LINE
            + SpringIncoming.sizeOf(response.getHeaders())
            + Math.max(0, response.getHeaders().getContentLength());
    status = code == null ? 200 : code.value();
  }

  private Progress progress() {
    return new Progress(status, 0, responseBytes);
  }
}
