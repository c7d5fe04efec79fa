package dev.sluice.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CommonThrowablesTest {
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

  @Test
  void anyChain_printsAsPrintStackTraceDoes() {
    for (int round = 0; round < 5000; round++) {
      Throwable throwable = any(3);

      assertThat(CommonThrowables.print(throwable))
          .isEqualTo(StackTraces.printAny(throwable).text());
    }
  }

  @Test
  void laterChanges_showInTheNextPrint() {
    Throwable throwable = new IOException("first");
    StackTraces.print(throwable);

    throwable.setStackTrace(Arrays.copyOf(throwable.getStackTrace(), 2));
    throwable.initCause(new IllegalStateException("late"));

    assertThat(StackTraces.print(throwable).text())
        .contains("late")
        .isEqualTo(StackTraces.printAny(throwable).text());
  }

  @Test
  void overridesAndCycles_areLeftToPrintStackTrace() {
    Throwable cycle = new IOException();
    cycle.initCause(new IllegalStateException(cycle));
    Throwable own =
        new IOException() {
          @Override
          public void printStackTrace(PrintWriter out) {
            out.println("its own text");
          }
        };

    assertThat(StackTraces.print(cycle).text()).contains("CIRCULAR REFERENCE");
    assertThat(StackTraces.print(own).text()).isEqualTo("its own text\n");
  }
}
