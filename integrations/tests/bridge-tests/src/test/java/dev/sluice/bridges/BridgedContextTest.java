package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.vertx.VertxLogging;
import io.micrometer.context.ContextRegistry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

class BridgedContextTest {
  private final LoggingEmulator emulator = LoggingEmulator.start();
  private final CapturedOutput errors = CapturedOutput.ofStandardError();
  private final LoggerContext logback = new LoggerContext();
  private final Logger slf4j = logback.getLogger("shop");
  private final LogClient client =
      builder().onLoss(report -> slf4j.error("from the listener")).build();

  @AfterEach
  void stop() {
    logback.stop();
    client.close();
    errors.close();
    emulator.close();
  }

  @Test
  void inVertx_aLineOfAnotherClientJoinsItsRequest() {
    slf4j.addAppender(started(new SluiceAppender(client)));
    Vertx vertx = Vertx.vertx();
    try (LogClient serversOwn = builder().build()) {
      Router router = Router.router(vertx);
      router.route().handler(VertxLogging.handler(serversOwn));
      router
          .route()
          .handler(
              routing ->
                  vertx
                      .timer(1)
                      .onSuccess(
                          fired -> {
                            slf4j.warn("bridged");
                            routing.end();
                          }));
      Http.get(
          vertx
              .createHttpServer()
              .requestHandler(router)
              .listen(0, "127.0.0.1")
              .await()
              .actualPort(),
          "/");

      LogEntry request = Entries.only(emulator, "GET / 200");
      assertThat(Entries.only(emulator, "bridged").getTrace())
          .isNotEmpty()
          .isEqualTo(request.getTrace());
      assertThat(request.getSeverity().name()).isEqualTo("WARNING");
    } finally {
      vertx.close().await();
    }
  }

  @Test
  void behindAnAsyncAppender_thereIsOneWarning() {
    logback.setMDCAdapter(new ch.qos.logback.classic.util.LogbackMDCAdapter());
    AsyncAppender async = new AsyncAppender();
    async.addAppender(started(new SluiceAppender(client)));
    slf4j.addAppender(started(async));

    slf4j.info("first");
    slf4j.info("second {}", "line", Framework.CONTEXT);

    assertThat(Entries.only(emulator, "second line").getTrace()).endsWith(Entries.TRACE);
    client.close();
    assertThat(errors.reportsOf("orders"))
        .singleElement()
        .asString()
        .contains("AsyncAppender", "attach its appender directly");
  }

  @Test
  void lossListener_mayLogThroughTheBridge() {
    slf4j.addAppender(started(new SluiceAppender(client)));
    emulator.replyNext(Reply.fail(io.grpc.Status.PERMISSION_DENIED));

    slf4j.error("refused");

    assertThat(Entries.text(Entries.only(emulator, "from the listener"), "topic"))
        .isEqualTo("shop");
  }

  @Test
  void currentOpenTelemetrySpan_isOnBothKindsOfLine() {
    slf4j.addAppender(started(new SluiceAppender(client)));
    try (SdkTracerProvider sdk =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(InMemorySpanExporter.create()))
            .build()) {
      Span span = sdk.get("test").spanBuilder("job").startSpan();
      Scope scope = span.makeCurrent();
      slf4j.info("bridged");
      client.logger("t").atInfo().write("own").block();
      scope.close();
      slf4j.info("outside");

      for (String message : List.of("bridged", "own")) {
        assertThat(Entries.only(emulator, message).getTrace())
            .endsWith(span.getSpanContext().getTraceId());
        assertThat(Entries.only(emulator, message).getSpanId())
            .isEqualTo(span.getSpanContext().getSpanId());
      }
      assertThat(Entries.only(emulator, "outside").getTrace()).isEmpty();
    }
  }

  @Test
  void anotherRequestsCurrentSpan_doesNotReplaceTheRequestsOwn() {
    try (SdkTracerProvider sdk =
        SdkTracerProvider.builder()
            .addSpanProcessor(SimpleSpanProcessor.create(InMemorySpanExporter.create()))
            .build()) {
      Span own = sdk.get("test").spanBuilder("own").startSpan();
      Span foreign = sdk.get("test").spanBuilder("foreign").startSpan();
      Vertx vertx = Vertx.vertx();
      Router router = Router.router(vertx);
      router.route().handler(VertxLogging.handler(client));
      router
          .route()
          .handler(
              routing -> {
                io.opentelemetry.context.Context.root()
                    .with(foreign)
                    .wrap(() -> client.logger("t").atInfo().log("inside"))
                    .run();
                routing.end();
              });
      Http.get(
          vertx
              .createHttpServer()
              .requestHandler(
                  request ->
                      io.opentelemetry.context.Context.root()
                          .with(own)
                          .wrap(() -> router.handle(request))
                          .run())
              .listen(0, "127.0.0.1")
              .await()
              .actualPort(),
          "/");

      for (String message : List.of("inside", "GET / 200")) {
        assertThat(Entries.only(emulator, message).getSpanId())
            .isEqualTo(own.getSpanContext().getSpanId());
      }
      vertx.close().await();
    }
  }

  @Test
  void withAutomaticPropagation_aLogCallRestoresNoThreadLocal() {
    AtomicInteger restored = new AtomicInteger();
    ContextRegistry.getInstance()
        .registerThreadLocalAccessor(
            "counted", () -> null, value -> restored.incrementAndGet(), () -> {});
    Hooks.enableAutomaticContextPropagation();
    try {
      ReactiveLogger log = client.logger("t");
      Function<Function<Integer, Mono<Void>>, Integer> count =
          step -> {
            Flux.range(0, 100)
                .concatMap(step)
                .contextWrite(context -> context.put("counted", 1))
                .blockLast();
            return restored.getAndSet(0);
          };

      assertThat(count.apply(i -> log.atInfo().write("line")))
          .isPositive()
          .isEqualTo(count.apply(i -> Mono.defer(Mono::empty)));
    } finally {
      Hooks.disableAutomaticContextPropagation();
      ContextRegistry.getInstance().removeThreadLocalAccessor("counted");
    }
  }

  private LogClient.Builder builder() {
    return LogClient.builder("orders")
        .environment(emulator.environment())
        .flushInterval(Duration.ofMillis(5));
  }

  private Appender<ILoggingEvent> started(Appender<ILoggingEvent> appender) {
    appender.setContext(logback);
    appender.start();
    return appender;
  }
}
