package dev.sluice.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.internal.entry.ThrowableSnapshot;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ThrowableReaderTest {
  private static final List<String> MESSAGES =
      Arrays.asList(null, "", "plain", "two\nlines", "é\r\n\tat x.Y.z(Y.java:1)");
  private final Random random = new Random(16);

  private Throwable any(int depth) {
    Throwable made =
        new IllegalStateException(
            MESSAGES.get(random.nextInt(MESSAGES.size())),
            depth > 0 && random.nextBoolean() ? any(depth - 1) : null);
    made.setStackTrace(
        Stream.generate(this::anyFrame).limit(random.nextInt(6)).toArray(StackTraceElement[]::new));
    if (depth > 0 && random.nextInt(3) == 0) {
      made.addSuppressed(any(depth - 1));
    }
    return made;
  }

  /** There are few, so that stacks share frames, and meet in the table. */
  private StackTraceElement anyFrame() {
    return new StackTraceElement(
        random.nextInt(5) == 0 ? "dev.sluice.internal.Ours" : "com.example.Theirs",
        "run",
        "File.java",
        random.nextInt(2));
  }

  private static String print(Throwable throwable) {
    return new ThrowableReader(false).read(throwable).print();
  }

  private static String printedByTheJdk(Throwable throwable) {
    StringWriter text = new StringWriter();
    throwable.printStackTrace(new PrintWriter(text));
    return text.toString().replaceAll("(?m)^\t+at dev\\.sluice\\.internal\\..*\n", "");
  }

  @Test
  void folding_keepsEachThrowSite_theApplicationsFrames_andEveryCause() {
    Throwable cause = new IOException("reset");
    cause.setStackTrace(framesOf("io.netty.A", "io.netty.B", "reactor.C", "java.lang.Thread"));
    Throwable error = new IllegalStateException("declined", cause);
    error.setStackTrace(
        framesOf(
            "shop.Pay",
            "reactor.D",
            "shop.Pay$$SpringCGLIB$$0",
            "jdk.internal.reflect.E",
            "org.springframework.samples.Vet",
            "org.apache.catalina.F",
            "reactors.Own"));

    assertThat(new ThrowableReader(true).read(error).print())
        .isEqualTo(
            """
            java.lang.IllegalStateException: declined
            \tat shop.Pay.run(F.java:1)
            \t... 3 more
            \tat org.springframework.samples.Vet.run(F.java:1)
            \tat org.apache.catalina.F.run(F.java:1)
            \tat reactors.Own.run(F.java:1)
            Caused by: java.io.IOException: reset
            \tat io.netty.A.run(F.java:1)
            \t... 3 more
            """);
    assertThat(new ThrowableReader(false).read(error).print()).contains("reactor.D");
  }

  private static StackTraceElement[] framesOf(String... classes) {
    return Stream.of(classes)
        .map(name -> new StackTraceElement(name, "run", "F.java", 1))
        .toArray(StackTraceElement[]::new);
  }

  @Test
  void anyChain_printsAsPrintStackTraceDoes() {
    for (int round = 0; round < 5000; round++) {
      Throwable throwable = any(3);

      assertThat(print(throwable)).isEqualTo(printedByTheJdk(throwable));
    }
  }

  @Test
  void laterChanges_showInTheNextPrint() {
    Throwable throwable = new IOException("first");
    print(throwable);

    throwable.setStackTrace(Arrays.copyOf(throwable.getStackTrace(), 2));
    throwable.initCause(new IllegalStateException("late"));

    assertThat(print(throwable)).contains("late").isEqualTo(printedByTheJdk(throwable));
  }

  @Test
  void overridesAndCycles_printAsPrintStackTraceDoes() {
    Throwable cycle = new IOException();
    cycle.initCause(new IllegalStateException(cycle));
    Throwable own =
        new IOException() {
          @Override
          public void printStackTrace(PrintWriter out) {
            out.println("its own text");
          }
        };

    assertThat(print(cycle)).contains("CIRCULAR REFERENCE").isEqualTo(printedByTheJdk(cycle));
    assertThat(print(own)).isEqualTo("its own text\n");
  }

  @Test
  void snapshot_keepsEachExceptionApart() {
    Throwable throwable = new IllegalStateException("no: stock", new IOException());
    throwable.addSuppressed(new TimeoutException("late"));

    ThrowableSnapshot snapshot = new ThrowableReader(false).read(throwable);

    assertThat(snapshot.type()).isEqualTo("java.lang.IllegalStateException");
    assertThat(snapshot.message()).isEqualTo("no: stock");
    assertThat(snapshot.chain())
        .extracting(link -> link.relation() + link.type())
        .containsExactly(
            "java.lang.IllegalStateException",
            "\tSuppressed: java.util.concurrent.TimeoutException",
            "Caused by: java.io.IOException");
  }

  @Test
  void causesWithoutEnd_areCut() {
    class Endless extends Exception {
      Endless() {
        super("again", null, false, false);
      }

      @Override
      public synchronized Throwable getCause() {
        return new Endless();
      }
    }
    ThrowableReader reader = new ThrowableReader(false);

    assertThat(reader.read(new Endless()).print()).contains("Caused by: ").hasSizeLessThan(300_000);
    assertThat(reader.hasCut()).isTrue();
  }

  @Test
  void overrideThatPrintsWithoutEnd_givesWayToTheUsualForm() {
    Throwable endless =
        new IOException("real") {
          @Override
          public void printStackTrace(PrintWriter out) {
            while (true) {
              out.println("more");
            }
          }
        };

    assertThat(print(endless)).contains(": real\n\tat ").doesNotContain("more");
  }
}
