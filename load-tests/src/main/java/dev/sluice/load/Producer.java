package dev.sluice.load;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Histogram;

/** One side's JVM. It logs as fast as it can, or at a steady rate, and answers with the figures. */
public final class Producer {
  private static final int ENTRIES_PER_MILLISECOND = 50;

  private Producer() {}

  public static void main(String[] arguments) {
    Side side = Side.named(arguments[0]);
    Commands.serve(
        words -> {
          int count = Integer.parseInt(words.get(1));
          return words.get(0).equals("steady")
              ? steady(side, count)
              : Cost.of(count, () -> flatOut(side, count, Integer.parseInt(words.get(2))));
        });
  }

  private static void flatOut(Side side, int count, int producers) throws Exception {
    List<FutureTask<Boolean>> others = new ArrayList<>();
    for (int i = 1; i < producers; i++) {
      FutureTask<Boolean> task =
          new FutureTask<>(
              () -> {
                side.logAll(count / producers);
                return true;
              });
      others.add(task);
      new Thread(task).start();
    }
    side.logAll(count / producers);
    for (FutureTask<Boolean> task : others) {
      task.get();
    }
    side.flush();
  }

  /**
   * Returns p50, p99 and p99.9 of the time in the call. It parks between the milliseconds, as an
   * event loop would, and catches up after a stall.
   */
  private static String steady(Side side, int count) throws Exception {
    Histogram nanos = new Histogram(SECONDS.toNanos(60), 3);
    long start = System.nanoTime();
    for (int id = 0; id < count; id++) {
      if (id % ENTRIES_PER_MILLISECOND == 0) {
        LockSupport.parkNanos(
            start + (id / ENTRIES_PER_MILLISECOND) * 1_000_000L - System.nanoTime());
      }
      long before = System.nanoTime();
      side.log(id);
      nanos.recordValue(System.nanoTime() - before);
    }
    side.flush();
    return nanos.getValueAtPercentile(50)
        + " "
        + nanos.getValueAtPercentile(99)
        + " "
        + nanos.getValueAtPercentile(99.9);
  }
}
