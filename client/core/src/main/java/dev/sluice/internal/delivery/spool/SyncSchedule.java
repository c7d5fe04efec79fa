package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.segment.SpoolDirectory;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Forces written segments to the device once a second. With a healthy destination most are deleted
 * before that, and never leave the kernel's cache.
 */
final class SyncSchedule {
  private static final long INTERVAL = SECONDS.toNanos(1);

  private final SegmentTable segments;
  private final SpoolParts parts;
  private @Nullable DiskTask task;
  private long dueAt;
  private boolean needed;

  SyncSchedule(SegmentTable segments, SpoolParts parts) {
    this.segments = segments;
    this.parts = parts;
  }

  void noteWritten() {
    needed = true;
  }

  /** Returns, once, what the latest sync failed with. */
  @Nullable Throwable poll() {
    DiskTask last = task;
    if (last == null || !last.isDone()) {
      return null;
    }
    task = null;
    return last.failure();
  }

  /** Starts a sync if one is due, and returns when to look again. */
  long advance(SpoolDirectory directory, long now) {
    if (!needed || task != null || now < dueAt) {
      return needed && task == null ? dueAt : Nanos.NEVER;
    }
    List<Segment> written = segments.where(segment -> segment.needsSync && segment.unsettled > 0);
    List<Long> numbers = written.stream().map(segment -> segment.number).toList();
    if (!numbers.isEmpty()) {
      DiskTask next =
          new DiskTask() {
            @Override
            void work() throws IOException {
              directory.sync(numbers);
            }
          };
      next.start(parts.threads().syncing(), parts.intake().wakeup);
      task = next;
      written.forEach(segment -> segment.needsSync = false);
      dueAt = now + INTERVAL;
    }
    needed = false;
    return Nanos.NEVER;
  }
}
