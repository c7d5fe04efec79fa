package dev.sluice.internal.setup;

import dev.sluice.Destination;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.destination.LineTarget;
import dev.sluice.internal.destination.LineTransport;
import dev.sluice.internal.destination.LogFile;
import dev.sluice.internal.format.Formats;
import dev.sluice.internal.mapper.Mappers;
import dev.sluice.internal.redact.Rules;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.redact.Redactable;
import dev.sluice.redact.Sensitive;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * Takes a few entries through a client that writes nowhere, once in each JVM. A class whose static
 * initialiser runs out of stack or memory stays broken for good, for the application too, and the
 * first error that is logged is often just such a shortage. So the classes start here, and not in a
 * log call.
 */
final class Rehearsal {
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

  /** What the JDK starts only when threads contend or wait, which a rehearsal may not meet. */
  private static final List<String> OF_THREADS =
      List.of(
          "java.lang.Thread$State",
          "java.util.concurrent.ForkJoinPool",
          "java.util.concurrent.TimeUnit$1");

  // Nobody waits for another's rehearsal: starting Reactor may start a bridge, and so a client.
  private static volatile boolean done;
  private static volatile boolean doneWithReactor;

  private static final Path NULL_DEVICE = Path.of("/dev/null");

  private Rehearsal() {}

  static void once(boolean withReactor) {
    if (withReactor ? doneWithReactor : done) {
      return;
    }
    try {
      new Mappers().start();
    } catch (LinkageError fault) {
      throw Library.JACKSON.mismatch("com.fasterxml.jackson:jackson-bom", fault);
    }
    done = true;
    if (withReactor) {
      doneWithReactor = true;
    }
    Capture capture = new ClientFactory(settings()).start(() -> {});
    try {
      LoggerState logger = LoggerState.of(capture, "rehearsal");
      log(logger);
      logProtobuf(logger);
      OF_THREADS.forEach(ClassPath::initialise);
      if (withReactor) {
        subscribe(logger);
        OF_REACTOR.forEach(ClassPath::initialise);
      }
    } finally {
      capture.deliveries().closeAndWait(Duration.ofSeconds(1));
    }
  }

  private static ClientSettings settings() {
    ClientSettings settings = new ClientSettings("rehearsal");
    settings.environment = new Environment(Map.of());
    settings.destinations.add(new DestinationSettings(new Nowhere()));
    settings.redaction =
        Rules.NONE.withKeys(List.of("password")).withReady(List.of(Sensitive.values()));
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
    logger.at(Severity.TRACE).log("off");
    logger
        .at(Severity.INFO)
        .context(context)
        .httpRequest(HttpRequestInfo.builder().latency(Duration.ofMillis(1)).build())
        .field("values", values)
        .field("password", "secret")
        .label("to", "ann%40example.com, password=secret")
        .logName("log")
        .log("of {}", values);
    logger.at(Severity.ERROR).cause(frameless).log("long".repeat(2000));
    logger.at(Severity.ERROR).cause(new IllegalStateException(frameless)).log("failed");
    logger.capture().countFault(Severity.INFO);
  }

  /** Protobuf takes a tenth of a second to start, with the first message that is read. */
  private static void logProtobuf(LoggerState logger) {
    try {
      Object message = com.google.protobuf.Field.newBuilder().setName("name").setNumber(1).build();
      logger.at(Severity.INFO).field("message", message).log("{}", message);
    } catch (LinkageError absent) {
      // Then no message can be logged.
    }
  }

  /** Nothing here waits for the writer, whose answer would start one of Reactor's threads. */
  private static void subscribe(LoggerState logger) {
    Mono.whenDelayError(
            logger.at(Severity.INFO).write("written"),
            Mono.create(MonoSink::success),
            DropErrors.fault())
        .onErrorComplete()
        .subscribe();
  }

  /** Formats for a file below WARNING, and for a terminal from there. */
  private record Nowhere() implements Destination {
    @Override
    public String name() {
      return "nowhere";
    }

    @Override
    public Transport open(TransportHost host) {
      return new LineTransport(
          name(),
          host,
          Formats.BY_TERMINAL,
          List.of(
              Files.isWritable(NULL_DEVICE) ? LogFile.checked(NULL_DEVICE) : new Discard(false),
              new Discard(true)));
    }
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

  private record Discard(boolean isTerminal) implements LineTarget {
    @Override
    public void write(ByteBuffer lines) {
      lines.position(lines.limit());
    }

    @Override
    public void close() {}
  }
}
