package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static dev.sluice.grpc.Backend.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

class ShutdownTest {
  @RegisterExtension final Backend backend = new Backend();

  /** Logs 1,000 entries that nothing would flush, and ends as its argument says. */
  public static final class Program {
    public static void main(String[] arguments) throws IOException {
      LogClient client =
          LogClient.builder("orders").flushInterval(NEVER).shutdownTimeout(PATIENCE).build();
      ReactiveLogger log = client.logger("t");
      IntStream.range(0, 999).forEach(i -> log.atInfo().log("buffered"));
      if (arguments[0].equals("sigterm")) {
        Runtime.getRuntime()
            .addShutdownHook(
                new Thread(
                    () -> {
                      Mono.delay(Duration.ofSeconds(1)).block();
                      log.atInfo().log("last");
                    }));
        System.out.println("ready");
        System.in.read();
      }
      log.atInfo().log("last");
      if (arguments[0].equals("close")) {
        client.close();
      } else if (arguments[0].equals("exit")) {
        System.exit(0);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"close", "return", "exit", "sigterm"})
  @Tag("slow")
  void endOfTheProgram_losesNothing(String ending) throws InterruptedException {
    try (ChildJvm child = ChildJvm.start(Program.class, backend.emulator.environment(), ending)) {
      if (ending.equals("sigterm")) {
        child.readLine();
        child.terminate();
      }
      assertThat(child.awaitExit(PATIENCE.dividedBy(2)))
          .as(child.errors())
          .isEqualTo(ending.equals("sigterm") ? 143 : 0);
    }
    assertThat(backend.messages()).hasSize(1000).endsWith("last");
  }

  /** Loses one entry, and then two inside the interval between reports. */
  public static final class Loser {
    public static void main(String[] arguments) {
      LogClient client = LogClient.fromEnvironment("orders");
      client.logger("t").atInfo().deliver("first").onErrorComplete().block();
      client.logger("t").atInfo().log("second");
      client.logger("t").atInfo().log("third");
    }
  }

  @Test
  @Tag("slow")
  void lossJustBeforeTheExit_isStillReported() throws InterruptedException {
    backend.emulator.reply(Reply.fail(io.grpc.Status.PERMISSION_DENIED));
    try (ChildJvm child = ChildJvm.start(Loser.class, backend.emulator.environment())) {
      child.awaitExit(PATIENCE);

      assertThat(
              Pattern.compile("Lost (\\d+)")
                  .matcher(child.errors())
                  .results()
                  .mapToInt(report -> Integer.parseInt(report.group(1)))
                  .sum())
          .isEqualTo(3);
    }
  }

  @Test
  void close_againstASilentServer_reportsTheUnsent_andLeavesNoThread() {
    backend.emulator.reply(Reply.hang());
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      LogClient client =
          backend.client(b -> b.maxQueuedEntries(100).shutdownTimeout(Duration.ofMillis(500)));
      IntStream.range(0, 100).forEach(i -> client.logger("t").atError().log("unsent"));
      await().until(() -> !backend.emulator.calls().isEmpty());

      client.close();

      assertThat(Thread.getAllStackTraces().keySet())
          .extracting(Thread::getName)
          .noneMatch(name -> name.startsWith("sluice"));
      assertThat(errors.reportsOf("orders"))
          .singleElement()
          .asString()
          .contains("100 SHUTDOWN_TIMED_OUT");
    }
  }
}
