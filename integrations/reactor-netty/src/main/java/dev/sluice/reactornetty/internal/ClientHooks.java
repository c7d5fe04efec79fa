package dev.sluice.reactornetty.internal;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.OutgoingCall;
import java.util.Optional;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.client.HttpClientInfos;
import reactor.util.context.Context;

/** Hooks on an {@code HttpClient}, which find their call's state in its Reactor context. */
public final class ClientHooks {
  private ClientHooks() {}

  public static HttpClient propagate(HttpClient client) {
    return client.doOnRequest(
        (request, connection) ->
            Propagation.write(
                LogContext.from(request.currentContextView()),
                request.requestHeaders()::contains,
                request::header));
  }

  public static HttpClient log(HttpClient client, ReactiveLogger log) {
    return client
        .doOnRequest((request, connection) -> describe(request))
        .doOnRequestError((request, error) -> describe(request))
        .doOnResponse(
            (response, connection) ->
                callOf(response).ifPresent(call -> call.answered(response.status().code())))
        .mapConnect(
            exchange ->
                Mono.deferContextual(
                    context -> {
                      OutgoingCall call = new OutgoingCall(log, LogContext.from(context));
                      return exchange
                          .doOnError(call::failed)
                          .doOnCancel(call::cancelled)
                          .contextWrite(Context.of(OutgoingCall.class, call));
                    }));
  }

  private static void describe(HttpClientInfos request) {
    callOf(request)
        .ifPresent(
            call ->
                call.describe(
                    request.method().name(),
                    requireNonNullElse(request.resourceUrl(), request.uri())));
  }

  private static Optional<OutgoingCall> callOf(HttpClientInfos request) {
    return request.currentContextView().getOrEmpty(OutgoingCall.class);
  }
}
