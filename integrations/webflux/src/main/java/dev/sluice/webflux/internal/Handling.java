package dev.sluice.webflux.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import dev.sluice.reactornetty.internal.ServerHooks;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** Runs a request's handling in its context. Whichever hook comes first begins the log. */
public final class Handling {
  /** The rest of a request's handling. */
  interface Rest {
    Mono<Void> handle(RequestLog log, ContextView subscriberContext);
  }

  private Handling() {}

  public static HttpHandlerDecoratorFactory decorator(RequestLogger requests) {
    return handler ->
        (request, response) ->
            within(
                requests, request, response, (log, context) -> handler.handle(request, response));
  }

  static Mono<Void> within(
      RequestLogger requests, ServerHttpRequest request, ServerHttpResponse response, Rest rest) {
    return Mono.deferContextual(
        subscriberContext -> {
          LogContext outer = LogContext.from(subscriberContext);
          RequestLog begun = RequestLog.of(outer);
          if (begun != null) {
            return run(rest, begun);
          }
          RequestLog onNetty = beginOnNetty(requests, request, outer);
          RequestLog log =
              onNetty != null ? onNetty : requests.begin(new SpringIncoming(request), outer);
          Mono<Void> handling = run(rest, log).contextWrite(log.context()::storeIn);
          return onNetty != null ? handling : new SignalWatch(log, response).follow(handling);
        });
  }

  private static Mono<Void> run(Rest rest, RequestLog log) {
    return Mono.deferContextual(context -> rest.handle(log, context)).doOnError(log::fail);
  }

  private static @Nullable RequestLog beginOnNetty(
      RequestLogger requests, ServerHttpRequest request, LogContext outer) {
    Object nativeRequest;
    try {
      nativeRequest = ServerHttpRequestDecorator.getNativeRequest(request);
    } catch (IllegalArgumentException | IllegalStateException mock) {
      return null;
    }
    // By name, since Reactor Netty need not be on the class path.
    return nativeRequest.getClass().getName().startsWith("reactor.netty.")
        ? ServerHooks.beginIfRequest(
            requests, nativeRequest, new SpringIncoming(request).basePath(), outer)
        : null;
  }
}
