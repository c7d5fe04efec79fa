package dev.sluice.internal.delivery;

import dev.sluice.LogStats;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.HandOver;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.TestEntries;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Lets Lincheck try the interleavings of callers with the writer. */
@Tag("slow")
@ExtendWith(ResumeAtOnce.class)
class InterleavingsTest {
  private static ModelCheckingOptions options(int invocations) {
    return new ModelCheckingOptions()
        .threads(3)
        .actorsBefore(1)
        .actorsPerThread(2)
        .actorsAfter(0)
        .iterations(Integer.getInteger("scenarios", 15))
        .invocationsPerIteration(invocations)
        .loopBound(500);
  }

  @Test
  void handOver_isLinearizable_andKeepsItsBounds() {
    options(1000).check(Nodes.class);
  }

  @Test
  void callersWaitersAndShutdown_leaveNoEntryBehind() {
    options(100).check(Scene.class);
  }

  /** Each result must be one that the same operations could give one after another. */
  public static final class Nodes {
    private static final class Numbered extends HandOver.Node {
      int number;
    }

    private final HandOver<Numbered> handOver = new HandOver<>();

    @Operation
    public boolean add(int number) {
      Numbered node = new Numbered();
      node.number = number;
      return handOver.tryAdd(node, 0, 2, Long.MAX_VALUE, true);
    }

    @Operation
    public long offered() {
      return handOver.offered();
    }

    @Operation(nonParallelGroup = "writer")
    public Integer take() {
      handOver.collect();
      Numbered first = handOver.first();
      if (first == null) {
        return null;
      }
      handOver.removeThrough(first);
      handOver.release(1, 0);
      return first.number;
    }

    @Operation(nonParallelGroup = "writer")
    public boolean seal() {
      return handOver.trySeal();
    }
  }

  /** The real intake, queue and waiting room, under a writer that acknowledges at once. */
  public static final class Scene {
    private static final Capacity ONE = new Capacity(1, 1 << 20);
    private static final Entry ENTRY =
        TestEntries.of(0, Severity.INFO, Instant.EPOCH, "topic", "text");

    private final Intake intake =
        new Intake(
            new DeliverySettings(
                "", "", null, entry -> true, ONE, ONE, 1, Severity.ERROR, 0, Nanos.NEVER, 0),
            new AtomicLong());
    private final EntryQueue queue = intake.queue;
    private final WaitingRoom waitingRoom = intake.waitingRoom;
    private final AtomicLong calls = new AtomicLong();
    private boolean closing;
    private boolean stopped;

    @Operation
    public void log() {
      calls.incrementAndGet();
      intake.offer(ENTRY);
    }

    @Operation
    public void write() {
      calls.incrementAndGet();
      intake.write(ENTRY).subscribe();
    }

    @Operation
    public void writeAndCancel() {
      calls.incrementAndGet();
      intake.write(ENTRY).subscribe().dispose();
    }

    @Operation(nonParallelGroup = "writer")
    public void step() {
      if (!stopped) {
        waitingRoom.advance(0);
        queue.collect();
        if (queue.size() > 0) {
          queue.release(queue.take(ONE, false, batch -> {}));
          intake.counters.delivered.addAndGet(1);
        }
        stopped = closing && intake.trySeal();
      }
    }

    @Operation(nonParallelGroup = "writer")
    public void shutDown() {
      intake.close();
      closing = true;
      step();
    }

    @Validate
    public void everyEntryIsSettledOnce() {
      for (int step = 0; step < 10; step++) {
        shutDown();
      }
      LogStats stats = intake.stats();
      if (!stopped
          || stats.offered() != calls.get()
          || stats.pending() != 0
          || stats.pendingBytes() != 0) {
        throw new IllegalStateException(
            "stopped=" + stopped + " after " + calls + " calls: " + stats);
      }
    }
  }
}
