package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.segment.Frame;
import dev.sluice.internal.segment.SegmentWriter;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Deletes, appends and marks. Deleting comes first, as it is what helps a full disk. */
final class WriteTask extends DiskTask {
  /**
   * Batches for one segment.
   *
   * @param room how many bytes the spool may grow by, before the deletions
   */
  record Appends(Segment segment, List<HeldBatch> batches, long room) {}

  final List<Segment> deletions;
  final @Nullable Appends appends;
  private final List<SpoolRecord> marks;
  private final SpoolFiles files;
  private final SpoolCodec codec;

  // The results.
  @Nullable SpoolDirectory directory;
  final boolean[] deleted;

  /** For each batch; null if it was not written. */
  final @Nullable Frame[] frames;

  /** The bytes of the first batch that had no room, or 0. */
  long refusedBytes;

  /** The first deletion that failed. The others go on, and so do the appends. */
  @Nullable IOException deletionFailure;

  WriteTask(SpoolFiles files, SpoolCodec codec, Segments segments, @Nullable Appends appends) {
    this.files = files;
    this.codec = codec;
    this.deletions = segments.toDelete();
    this.marks = segments.toMark();
    this.appends = appends;
    this.deleted = new boolean[deletions.size()];
    this.frames = new Frame[appends == null ? 0 : appends.batches.size()];
  }

  @Override
  void work() throws IOException {
    SpoolDirectory open = files.open();
    directory = open;
    long freed = delete();
    try {
      if (appends != null) {
        append(appends, appends.room + freed);
      }
    } finally {
      for (SpoolRecord record : marks) {
        open.markSettled(requireNonNull(record.segment).number, requireNonNull(record.frame));
      }
    }
  }

  private long delete() {
    long freed = 0;
    for (int i = 0; i < deleted.length; i++) {
      try {
        files.delete(deletions.get(i));
        deleted[i] = true;
        freed += deletions.get(i).bytes;
      } catch (IOException failure) {
        deletionFailure = deletionFailure == null ? failure : deletionFailure;
      }
    }
    return freed;
  }

  private void append(Appends work, long room) throws IOException {
    SegmentWriter appender = files.appenderOf(work.segment);
    long limit = appender.length() + room;
    for (int i = 0; i < frames.length && refusedBytes == 0; i++) {
      List<Entry> entries = work.batches.get(i).batch.entries();
      ByteBuffer request = codec.encode(entries);
      long bytes = appender.bytesFor(entries, request);
      if (appender.length() + bytes > limit) {
        refusedBytes = bytes;
      } else {
        frames[i] = appender.append(entries, request);
      }
    }
  }
}
