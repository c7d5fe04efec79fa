package dev.sluice.internal.work.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.EntryView;
import dev.sluice.Recorder;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RequestLogTest {
  /** The request of a framework whose version lacks all but the essential methods. */
  private static final Incoming SPARSE =
      (Incoming)
          Proxy.newProxyInstance(
              Incoming.class.getClassLoader(),
              new Class<?>[] {Incoming.class},
              (proxy, method, arguments) ->
                  switch (method.getName()) {
                    case "basePath" -> "";
                    case "method" -> "GET";
                    case "target" -> "/orders/7?token=abc";
                    case "headers" -> List.of();
                    case "header", "joinedHeader" -> null;
                    default -> throw new NoSuchMethodError(method.getName());
                  });

  @RegisterExtension final Recorder recorder = new Recorder();

  private final RequestLog log =
      ClientAccess.requestsOf(RequestLogging.of(recorder.client(b -> b)))
          .begin(SPARSE, LogContext.empty());

  @Test
  void partsThatTheFrameworkCannotTell_costOnlyThemselves() {
    log.route(
        () -> {
          throw new NoSuchMethodError("getSubRouter");
        });
    log.failure(
        () -> {
          throw new IllegalStateException("recycled");
        });

    log.finish(new Progress(200, 0, 0));

    EntryView entry = recorder.only();
    assertThat(entry.message()).isEqualTo("GET /orders/7 200");
    assertThat(entry.httpRequest().url()).isEqualTo("/orders/7?token=REDACTED");
  }

  @Test
  void inProgressAndFinalEntry_bothHaveTheStart_inWholeMilliseconds() {
    long begunBy = System.currentTimeMillis();
    await().until(() -> System.currentTimeMillis() > begunBy);

    log.reportInProgress(new Progress(0, 0, 0));
    log.finish(new Progress(200, 0, 0));

    assertThat(recorder.entries())
        .hasSize(2)
        .allMatch(entry -> !entry.timestamp().isAfter(Instant.ofEpochMilli(begunBy)));
  }
}
