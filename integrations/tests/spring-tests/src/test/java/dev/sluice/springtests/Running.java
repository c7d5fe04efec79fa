package dev.sluice.springtests;

import dev.sluice.EntryView;
import dev.sluice.LogRecorder;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** An application that has the starter, and only those libraries switched on that it asks for. */
final class Running implements AutoCloseable {
  static final String WITH_TRACER = "spring.autoconfigure.exclude=";

  private final ConfigurableApplicationContext context;
  private final LogRecorder recorder;

  Running(Class<?> main, String... properties) {
    context =
        new SpringApplicationBuilder(main, LogRecorder.class)
            .properties(
                "spring.main.banner-mode=off",
                "spring.main.web-application-type=none",
                "server.address=127.0.0.1",
                "server.port=0",
                "server.shutdown=immediate",
                "spring.cloud.gateway.server.webflux.enabled=false",
                "spring.grpc.server.enabled=false",
                "spring.autoconfigure.exclude=org.springframework.boot.micrometer.tracing.opentelemetry.autoconfigure.OpenTelemetryTracingAutoConfiguration",
                "management.tracing.sampling.probability=1",
                "logging.level.shop=INFO",
                "sluice.logback.keep-console=false")
            .properties(properties)
            .run();
    recorder = context.getBean(LogRecorder.class);
  }

  <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  String property(String name) {
    return context.getEnvironment().getProperty(name);
  }

  /** Runs the task as a unit of work, and returns that unit's entry. */
  EntryView inWork(String name, Runnable task) {
    bean(WorkLogging.class).run(Work.named(name), task);
    return entry(name + " completed");
  }

  EntryView entry(String message) {
    return entry(entry -> entry.message().equals(message));
  }

  EntryView entry(Predicate<EntryView> matches) {
    return recorder.awaitEntry(matches, Duration.ofSeconds(60));
  }

  /** Returns those so far. */
  List<EntryView> entriesUnderTraceOf(EntryView other) {
    return recorder.entries().stream()
        .filter(entry -> traceOf(entry).equals(traceOf(other)))
        .toList();
  }

  static String traceOf(EntryView entry) {
    return entry.trace() == null ? "none" : entry.trace().traceId();
  }

  @Override
  public void close() {
    context.close();
  }
}
