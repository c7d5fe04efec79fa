package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.GrpcStatus;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import dev.sluice.netty.internal.FrameTap;
import dev.sluice.netty.internal.ResponseTap;
import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import org.jspecify.annotations.Nullable;

/** One request's log, and the Vert.x context that holds its log context. */
final class VertxExchange implements FrameTap.Response {
  /**
   * It takes a class that Vert.x 5 does not export on the module path, and any version may change.
   */
  private static volatile boolean reachesChannel = true;

  final RequestLog log;
  private final HttpServerRequest request;
  private final @Nullable Context home = Vertx.currentContext();

  /** Whether its end is seen on the channel. If not, someone must call {@link #end}. */
  final boolean isFollowed;

  /** Event loop only. */
  private boolean headSent;

  private VertxExchange(RequestLogger requests, HttpServerRequest request) {
    this.request = request;
    // Not from the Vert.x context, which may have inherited from the code that started the server.
    this.log = requests.begin(new VertxIncoming(request), LogContext.empty());
    this.isFollowed = followChannel();
  }

  /** Returns the request's own, which is begun now unless a handler further out has done so. */
  static VertxExchange of(RequestLogger requests, HttpServerRequest request) {
    LogContext current = Locals.get(Vertx.currentContext());
    VertxExchange begun = current == null ? null : current.attachment(VertxExchange.class);
    if (begun != null && begun.request.response().equals(request.response())) {
      return begun;
    }
    VertxExchange exchange = new VertxExchange(requests, request);
    Locals.put(exchange.home, exchange.log.context().withAttachment(VertxExchange.class, exchange));
    exchange.setRequestId();
    return exchange;
  }

  /** Returns the context with the changes that were made to it, on any thread and at any time. */
  LogContext context() {
    LogContext changed = Locals.get(home);
    return changed != null && log.equals(RequestLog.of(changed)) ? changed : log.context();
  }

  void setRequestId() {
    if (!request.response().headWritten()) {
      request.response().putHeader(Propagation.REQUEST_ID, log.requestId());
    }
  }

  /** Needs only the public API. Vert.x closes a stream with trailers before it calls it ended. */
  void end() {
    Runnable end =
        () -> {
          Progress progress = progress(request.response().bytesWritten());
          if (request.response().ended()) {
            readTrailers();
            log.finish(progress);
          } else {
            log.abort(progress);
          }
        };
    if (home == null || request.response().ended()) {
      end.run();
    } else {
      home.runOnContext(later -> end.run());
    }
  }

  /** Asking for the trailers creates them, and Vert.x would then send them, even after the end. */
  @Override
  public void onHeaders() {
    if (headSent) {
      readTrailers();
    }
    headSent = request.response().headWritten();
  }

  private void readTrailers() {
    log.grpcStatus(request.response().trailers().get(GrpcStatus.HEADER));
  }

  @Override
  public Progress progress(long bodyBytes) {
    HttpServerResponse response = request.response();
    if (!response.headWritten() && !response.ended()) {
      return new Progress(0, request.bytesRead(), 0);
    }
    log.grpcStatus(response.headers().get(GrpcStatus.HEADER));

    long head = HeaderSizes.STATUS_LINE + HeaderSizes.of(response.headers().iterator());
    return new Progress(response.getStatusCode(), request.bytesRead(), head + bodyBytes);
  }

  private boolean followChannel() {
    try {
      if (!reachesChannel || !(request.connection() instanceof ConnectionBase connection)) {
        return false;
      }
      ChannelHandlerContext handler = connection.channelHandlerContext();
      if (request.version() == HttpVersion.HTTP_2) {
        return FrameTap.follow(handler.channel(), (int) streamId(), log, this);
      }
      if (request.version() != null && request.version().name().startsWith("HTTP_3")) {
        return false;
      }
      ResponseTap.follow(handler.channel(), handler.name(), log, request.method().name());
      return true;
    } catch (LinkageError | ReflectiveOperationException closed) {
      reachesChannel = false;
      return false;
    }
  }

  /** By reflection, since the type of the result differs between versions. */
  private long streamId() throws ReflectiveOperationException {
    return ((Number) HttpServerRequest.class.getMethod("streamId").invoke(request)).longValue();
  }
}
