package dev.sluice.internal.delivery.stats;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Losses are counted in one cell for each cause and severity, so the totals by either agree. */
public final class Cells {
  private static final int SEVERITIES = Severity.values().length;
  public static final int COUNT = LossCause.values().length * SEVERITIES;

  private Cells() {}

  public static int of(LossCause cause, Severity severity) {
    return cause.ordinal() * SEVERITIES + severity.ordinal();
  }

  public static long total(long[] cells) {
    return LongStream.of(cells).sum();
  }

  public static long total(long[] cells, LossCause cause) {
    return Stream.of(Severity.values()).mapToLong(severity -> cells[of(cause, severity)]).sum();
  }

  public static long total(long[] cells, Severity severity) {
    return Stream.of(LossCause.values()).mapToLong(cause -> cells[of(cause, severity)]).sum();
  }

  public static long[] sum(long[] some, long[] more) {
    return IntStream.range(0, COUNT).mapToLong(i -> some[i] + more[i]).toArray();
  }
}
