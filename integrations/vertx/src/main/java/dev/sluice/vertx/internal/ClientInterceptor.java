package dev.sluice.vertx.internal;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.OutgoingCall;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.RequestOptions;
import io.vertx.ext.web.client.WebClient;
import io.vertx.ext.web.client.impl.HttpContext;
import io.vertx.ext.web.client.impl.WebClientInternal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Passes the caller's context on and, given a logger, logs the call. */
public record ClientInterceptor(@Nullable ReactiveLogger log) implements Handler<HttpContext<?>> {
  private static final String CONTEXT_KEY = LogContext.class.getName();
  private static final String CALL_KEY = OutgoingCall.class.getName();

  public static WebClient install(WebClient client, @Nullable ReactiveLogger log) {
    String needed = "io.vertx.ext.web.client.impl";
    if (!WebClient.class.getModule().isExported(needed, ClientInterceptor.class.getModule())) {
      throw new IllegalStateException(
          "The web client needs --add-exports io.vertx.web.client/"
              + needed
              + "=dev.sluice.vertx on the module path");
    }
    if (!(client instanceof WebClientInternal internal)) {
      throw new IllegalArgumentException(
          "client must come from WebClient.create or WebClient.wrap");
    }
    internal.addInterceptor(new ClientInterceptor(log));
    return client;
  }

  @Override
  public void handle(HttpContext<?> exchange) {
    switch (exchange.phase()) {
      case PREPARE_REQUEST -> begin(exchange);
      case CREATE_REQUEST ->
          callOf(exchange).ifPresent(call -> describe(call, exchange.requestOptions()));
      case SEND_REQUEST -> {
        // Not on the HttpRequest, which is a template that other requests may send too.
        HttpClientRequest request = exchange.clientRequest();
        Propagation.write(
            exchange.get(CONTEXT_KEY), request.headers()::contains, request::putHeader);
      }
      case DISPATCH_RESPONSE ->
          callOf(exchange).ifPresent(call -> call.answered(exchange.response().statusCode()));
      case FAILURE -> callOf(exchange).ifPresent(call -> call.failed(exchange.failure()));
      default -> {}
    }
    exchange.next();
  }

  private void begin(HttpContext<?> exchange) {
    LogContext context = requireNonNullElse(Locals.current(), LogContext.empty());
    exchange.set(CONTEXT_KEY, context);
    if (log != null) {
      exchange.set(CALL_KEY, new OutgoingCall(log, context));
    }
  }

  private static void describe(OutgoingCall call, RequestOptions request) {
    String scheme = Boolean.TRUE.equals(request.isSsl()) ? "https://" : "http://";
    call.describe(
        request.getMethod().name(),
        scheme + request.getHost() + ":" + request.getPort() + request.getURI());
  }

  private static Optional<OutgoingCall> callOf(HttpContext<?> exchange) {
    return Optional.ofNullable(exchange.get(CALL_KEY));
  }
}
