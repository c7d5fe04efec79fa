package dev.sluice.webflux.internal;

import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.OutgoingCall;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** Passes the subscriber's context on and, given a logger, logs the call. */
public record ClientFilter(@Nullable ReactiveLogger log) implements ExchangeFilterFunction {
  @Override
  public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
    return Mono.deferContextual(
        subscriberContext -> {
          LogContext context = LogContext.from(subscriberContext);
          ClientRequest.Builder marked = ClientRequest.from(request);
          Propagation.write(
              context, name -> request.headers().getFirst(name) != null, marked::header);
          Mono<ClientResponse> exchange = next.exchange(marked.build());
          if (log == null) {
            return exchange;
          }
          OutgoingCall call = new OutgoingCall(log, context);
          call.describe(request.method().name(), request.url().toString());
          return exchange
              .doOnNext(response -> call.answered(response.statusCode().value()))
              .doOnError(call::failed)
              .doOnCancel(call::cancelled);
        });
  }
}
