package dev.sluice.internal.setup;

import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.mapper.JacksonMapper;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.redact.Redactable;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Takes a few entries through a client that writes nowhere. A class whose static initialiser runs
 * out of stack or memory stays broken for good, for the application too, and the first error that
 * is logged is often just such a shortage. So the classes start here, and not in a log call.
 *
 * <p>Its components are what a client's settings use. Each combination runs once in a JVM.
 */
record Rehearsal(boolean withReactor, boolean withLines, RedactionRules redaction) {
  /** What a sink or a waiting subscriber would start. Other versions of Reactor may lack some. */
  private static final List<String> OF_REACTOR =
      List.of(
          "reactor.core.Exceptions",
          "reactor.core.publisher.Operators$MultiSubscriptionSubscriber",
          "reactor.core.scheduler.Schedulers",
          "reactor.core.scheduler.ParallelScheduler",
          "reactor.core.scheduler.SchedulerTask",
          // Of two threads that start a shared scheduler at once, one disposes of its copy.
          "reactor.core.publisher.FluxReplay",
          "reactor.core.publisher.FluxSink$OverflowStrategy",
          "reactor.core.publisher.FluxCreate$CreateMode");

  /** What a rehearsal does not meet, or only when threads contend or wait. */
  private static final List<String> OTHERS =
      List.of(
          "dev.sluice.ReactiveLogger",
          "dev.sluice.internal.scope.ThreadContext",
          "java.lang.Thread$State",
          "java.util.concurrent.ForkJoinPool",
          "java.util.concurrent.TimeUnit$1",
          "java.util.stream.SliceOps");

  // Nobody waits for another's rehearsal: starting Reactor may start a bridge, and so a client.
  private static final Set<Rehearsal> DONE = ConcurrentHashMap.newKeySet();

  private static final Path NULL_DEVICE = Path.of("/dev/null");

  /** The user's own keys, patterns and replacement stay out of it. */
  static Rehearsal of(boolean withReactor, boolean withLines, RedactionRules rules) {
    Set<String> keys =
        rules.keys().isEmpty() && rules.patterns().isEmpty() ? Set.of() : Set.of("password");
    return new Rehearsal(
        withReactor, withLines, new RedactionRules(keys, rules.ready(), List.of(), null));
  }

  void once(Function<ClientSettings, ClientState> factory) {
    if (DONE.contains(this)) {
      return;
    }
    try {
      new JacksonMapper().start();
    } catch (LinkageError fault) {
      throw Library.JACKSON.mismatch("com.fasterxml.jackson:jackson-bom", fault);
    }
    DONE.add(this);
    ClientState client = factory.apply(settings());
    try {
      LoggerState logger = LoggerState.of(client, "rehearsal");
      log(logger);
      OTHERS.forEach(ClassPath::initialise);
      if (withReactor) {
        subscribe(logger);
        OF_REACTOR.forEach(ClassPath::initialise);
      }
    } finally {
      client.deliveries().closeAndWait(Duration.ofSeconds(1));
    }
  }

  private ClientSettings settings() {
    ClientSettings settings = new ClientSettings("rehearsal");
    settings.environment = new Environment(Map.of());
    if (withLines && Files.isWritable(NULL_DEVICE)) {
      for (Format format : List.of(Format.google(), Format.console())) {
        settings.destinations.add(new DestinationSettings(Destination.file(NULL_DEVICE, format)));
      }
    } else {
      settings.destinations.add(new DestinationSettings(Destination.nil()));
    }
    settings.redaction = redaction;
    settings.enhancers.add(entry -> true);
    settings.fillFromContext = false; // A tracer is the application's to start.
    settings.maxQueuedEntries = 8;
    settings.maxQueuedBytes = 16_384L;
    settings.flushOnExit = false;
    settings.standardError = new PrintStream(OutputStream.nullOutputStream());
    return settings;
  }

  private static void log(LoggerState logger) {
    Exception frameless = new IllegalStateException();
    frameless.setStackTrace(new StackTraceElement[0]);
    LogContext context =
        LogContext.empty()
            .withTrace(TraceContext.random())
            .withOperation(Operation.of("id", "producer"));
    Object values =
        List.of(
            0.5f,
            new double[] {0.5},
            new UUID(1, 2),
            new Masked("name", "secret"),
            new Printed(),
            new Generic(2, List.of((Redactable) () -> "")),
            Map.entry(Optional.of(1), Optional.of(List.of(Instant.now()))),
            new SourceLocation("file", 1, "function"),
            Collections.nCopies(16, new Generic(1, List.of())));
    Draft.start(logger, Severity.TRACE).log("off");
    Draft.start(logger, Severity.INFO)
        .context(context)
        .httpRequest(HttpRequestInfo.builder().latency(Duration.ofMillis(1)).build())
        .field("values", values)
        .field("password", "secret")
        .label("to", "ann%40example.com, password=secret")
        .logName("log")
        .log("of {}", values);
    Draft.start(logger, Severity.ERROR).cause(frameless).log("long".repeat(2000));
    Draft.start(logger, Severity.ERROR).cause(new IllegalStateException(frameless)).log("failed");
    logger.client().deliveries().countFault(Severity.INFO);
  }

  /** Nothing here waits for the writer, whose answer would start one of Reactor's threads. */
  private static void subscribe(LoggerState logger) {
    Mono.whenDelayError(
            Draft.start(logger, Severity.INFO).write("written"),
            Mono.create(MonoSink::success),
            DropErrors.fault())
        .onErrorComplete()
        .subscribe();
  }

  /** Reflection starts classes for a generic signature, and more at its sixteenth call. */
  private record Generic(int number, List<?> items) {}

  private record Masked(String name, String password) {
    @Override
    public String toString() {
      return "name=name, password=***";
    }
  }

  private static final class Printed {
    @Override
    public String toString() {
      return "{\"number\":0.5}";
    }
  }
}
