package dev.sluice.internal.pipeline;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Losses are counted in one cell for each cause and severity, so the totals by either agree. */
final class Cells {
  private static final int SEVERITIES = Severity.values().length;
  static final int COUNT = LossCause.values().length * SEVERITIES;

  private Cells() {}

  static int of(LossCause cause, Severity severity) {
    return cause.ordinal() * SEVERITIES + severity.ordinal();
  }

  static long total(long[] cells) {
    return LongStream.of(cells).sum();
  }

  static long total(long[] cells, LossCause cause) {
    return Stream.of(Severity.values()).mapToLong(severity -> cells[of(cause, severity)]).sum();
  }

  static long total(long[] cells, Severity severity) {
    return Stream.of(LossCause.values()).mapToLong(cause -> cells[of(cause, severity)]).sum();
  }

  static long[] sum(long[] some, long[] more) {
    return IntStream.range(0, COUNT).mapToLong(i -> some[i] + more[i]).toArray();
  }
}
