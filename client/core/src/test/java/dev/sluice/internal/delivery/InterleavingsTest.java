package dev.sluice.internal.delivery;

import dev.sluice.LogStats;
import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Payload;
import java.time.Instant;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Lets Lincheck explore, with its fixed seed, the interleavings of callers, the writer and a
 * shutdown on a queue with room for one entry. The writer is cut down to the part that meets the
 * callers.
 */
@Tag("slow")
@ExtendWith(ResumeAtOnce.class)
class InterleavingsTest {
  @Test
  void callersWaitersAndShutdown_leaveNoEntryBehind() {
    new ModelCheckingOptions()
        .threads(3)
        .actorsBefore(1)
        .actorsPerThread(2)
        .actorsAfter(0)
        .iterations(Integer.getInteger("scenarios", 15))
        .invocationsPerIteration(100)
        .loopBound(500)
        .check(Scene.class);
  }

  public static final class Scene {
    private static final Capacity ONE = new Capacity(1, 1 << 20);
    private static final Entry ENTRY =
        Entry.of(
            0,
            Severity.INFO,
            Instant.EPOCH,
            "topic",
            new Payload.Plain("text"),
            Pairs.empty(),
            null,
            Details.NONE,
            null);

    private final Intake intake =
        new Intake(
            new DeliverySettings("scene", ONE, ONE, 1, Severity.ERROR, 1, Nanos.NEVER, 1),
            () -> 0,
            () -> 0);
    private boolean closing;
    private boolean stopped;

    @Operation
    public void log() {
      intake.offer(ENTRY);
    }

    @Operation
    public void write() {
      intake.write(ENTRY).subscribe();
    }

    @Operation
    public void writeAndCancel() {
      intake.write(ENTRY).subscribe().dispose();
    }

    @Operation(nonParallelGroup = "writer")
    public void step() {
      if (!stopped) {
        intake.mailbox.runTasks();
        intake.waitingRoom.advance(0);
        Batch batch = intake.queue.take(ONE, true);
        intake.queue.budget().release(batch.entries.size(), batch.bytes);
        intake.counters.countDelivered(batch.entries.size());
        stopped = closing && intake.isEmpty() && intake.mailbox.tryClose();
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
      if (!stopped || stats.pending() != 0 || stats.pendingBytes() != 0) {
        throw new IllegalStateException("stopped=" + stopped + " pending=" + stats.pending());
      }
    }
  }
}
