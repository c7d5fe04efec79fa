package dev.sluice;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;

/**
 * A class whose static initialiser meets a shortage stays broken for good. So none may run in a log
 * call, or on the way of an entry or of a report of loss.
 */
@Tag("slow")
class ColdStartTest {
  public record Basket(int items, Instant packed, Optional<String> note, List<UUID> ids) {}

  /** Their initialisation marks the span in the JVM's log. */
  static final class Begin {
    static void mark() {}
  }

  static final class End {
    static void mark() {}
  }

  public static final class Program {
    public static void main(String[] arguments) throws InterruptedException {
      // What is the application's to start.
      Basket basket =
          new Basket(1, Instant.EPOCH, Optional.of("ann@example.com"), List.of(new UUID(1, 2)));
      Exception frameless = new Exception();
      frameless.setStackTrace(new StackTraceElement[0]);
      CountDownLatch reported = new CountDownLatch(1);
      CountDownLatch delivered = new CountDownLatch(2);
      reported.await(1, NANOSECONDS);
      io.opentelemetry.api.trace.Span.current().getSpanContext();
      LogClient client =
          Recorder.builder(Map.of())
              .destination(Destination.file(Path.of(arguments[0])))
              .destination(Destination.of(batch -> Mono.error(new IllegalStateException())))
              .redaction(Redaction.none().keys("password").patterns(Sensitive.values()))
              .enhancer(entry -> true)
              .maxQueuedEntries(8)
              .onLoss(report -> reported.countDown())
              .build();

      Begin.mark();
      ReactiveLogger log = client.logger("t");
      log.atDebug().log("off");
      log.atInfo()
          .field("id", 7)
          .field("ratio", 0.5f)
          .field("password", "x")
          .label("k", "v")
          .log("of {} and {}", 7, List.of(1));
      log.atError()
          .cause(new IllegalStateException(new IOException()))
          .field("basket", basket)
          .log("failed");
      log.atError().cause(frameless).field("map", Map.of(1, new double[] {0.5})).log("failed");
      log.atWarning()
          .context(
              LogContext.empty()
                  .withTrace(TraceContext.random())
                  .withOperation(Operation.of("1", "p")))
          .httpRequest(HttpRequestInfo.builder().url("/").latency(Duration.ofMillis(1)).build())
          .logName("audit")
          .lazyField("lazy", () -> 1)
          .log("x".repeat(300_000));
      for (int i = 0; i < 20; i++) {
        log.atInfo().write("may wait").subscribe();
      }
      client.flush().subscribe(null, error -> delivered.countDown());
      log.atError().deliver("awaited").subscribe(null, error -> delivered.countDown());
      delivered.await();
      reported.await();
      End.mark();
      client.close();
    }
  }

  @Test
  void afterBuild_loggingRunsNoStaticInitialiser(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("jvm.log");
    try (ChildJvm child =
        ChildJvm.start(
            List.of("-Xlog:class+init=info:file=\"" + log + "\"::filecount=0"),
            Program.class,
            Map.of(),
            folder.resolve("app.log").toString())) {
      assertThat(child.awaitExit(Duration.ofSeconds(60))).as(child.errors()).isZero();
    }

    String span =
        Files.readString(log).split("Initializing 'dev/sluice/ColdStartTest\\$(Begin|End)'")[1];
    // Method handles spin classes of their own, and spin them again after a failure.
    assertThat(
            Pattern.compile("Initializing '([^']+)' ?(\\(no method\\))?")
                .matcher(span)
                .results()
                .filter(line -> line.group(2) == null)
                .map(line -> line.group(1))
                .filter(name -> !name.contains("+0x")))
        .isEmpty();
  }
}
