package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testing.NoBlocking;
import dev.sluice.webflux.WebFluxLogging;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

@ExtendWith(NoBlocking.class)
class WebFluxTest {
  @RegisterExtension final Rig rig = new Rig();

  @Test
  void errorHandlers_seeTheContextWhateverFailed() throws Exception {
    WebFilter first =
        (exchange, chain) ->
            exchange.getRequest().getPath().value().equals("/private")
                ? Mono.error(new ResponseStatusException(HttpStatus.FORBIDDEN))
                : chain.filter(exchange);
    rig.start(
        parts ->
            WebFluxService.serve(
                WebFluxService.builder(parts)
                    .filters(filters -> filters.add(0, first))
                    .httpHandlerDecorator(WebFluxLogging.decorator(parts.logging()))
                    .build()),
        settings -> settings);

    for (String path : List.of("/unmapped", "/throw", "/private")) {
      rig.get(path, Rig.TRACEPARENT);
    }

    assertThat(rig.requests(3))
        .extracting(entry -> entry.getHttpRequest().getStatus())
        .containsExactlyInAnyOrder(404, 500, 403);
    assertThat(rig.children())
        .extracting(Rig::message)
        .containsExactly("error handler", "error handler", "error handler");
    assertThat(rig.emulator.entries()).allMatch(entry -> entry.getTrace().endsWith(Rig.TRACE));
  }

  @Test
  void filterAlone_logsTheStatusThatErrorHandlersChose() throws Exception {
    rig.start(
        parts -> WebFluxService.serve(WebFluxService.builder(parts).build()), settings -> settings);

    assertLogsEachStatus();
  }

  @Test
  void onAServerWhoseSocketIsOutOfReach_signalsEndTheRequest() throws Exception {
    rig.start(
        parts -> WebFluxService.serve(hidingTheServer(WebFluxService.builder(parts).build())),
        settings -> settings);

    assertLogsEachStatus();
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /slow"));
      rig.arrived.join();
    }
    assertThat(Rig.message(rig.requests(4).get(3))).isEqualTo("GET /slow 499 aborted");
  }

  private void assertLogsEachStatus() throws IOException {
    for (String path : List.of("/orders/7", "/throw", "/unmapped")) {
      assertThat(rig.get(path).header("x-request-id")).isNotNull();
    }
    assertThat(rig.requests(3))
        .extracting(Rig::message)
        .containsExactlyInAnyOrder("GET /orders/7 200", "GET /throw 500", "GET /unmapped 404");
  }

  private static HttpHandler hidingTheServer(HttpHandler handler) {
    return (request, response) ->
        handler.handle(
            (ServerHttpRequest)
                java.lang.reflect.Proxy.newProxyInstance(
                    ServerHttpRequest.class.getClassLoader(),
                    new Class<?>[] {ServerHttpRequest.class},
                    (proxy, method, arguments) -> method.invoke(request, arguments)),
            response);
  }
}
