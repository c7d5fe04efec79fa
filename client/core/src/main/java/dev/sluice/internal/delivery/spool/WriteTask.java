package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentWriter;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks, deletes, appends and marks. Deleting comes before appending, as it is what helps a full
 * disk.
 */
final class WriteTask extends DiskTask {
  /**
   * Batches for one segment.
   *
   * @param room how many bytes the spool may grow by, before the deletions
   */
  record Appends(Segment segment, List<LiveBatch> batches, long room) {}

  final List<Segment> deletions;
  final @Nullable Appends appends;
  private final List<SpoolRecord> marks;
  private final List<Segment> toCheck;
  private final SpoolFiles files;
  private final SpoolCodec codec;

  // The results.

  /** Null if it could not be locked. If it is not the one that was given, nothing else was done. */
  @Nullable SpoolDirectory directory;

  /** The checked segments whose files are gone. */
  List<Segment> missing = List.of();

  final boolean[] deleted;

  /** For each batch; null if it was not written. */
  final @Nullable RecordHeader[] headers;

  /** The bytes of the first batch that had no room, or 0. */
  long refusedBytes;

  /** The first deletion that failed. The others go on, and so do the appends. */
  @Nullable IOException deletionFailure;

  WriteTask(
      SpoolFiles files,
      @Nullable SpoolDirectory directory,
      SpoolCodec codec,
      SegmentTable segments,
      List<Segment> toCheck,
      @Nullable Appends appends) {
    this.directory = directory;
    this.toCheck = toCheck;
    this.files = files;
    this.codec = codec;
    this.deletions = segments.toDelete();
    this.marks = segments.toMark();
    this.appends = appends;
    this.deleted = new boolean[deletions.size()];
    this.headers = new RecordHeader[appends == null ? 0 : appends.batches.size()];
  }

  @Override
  void work() throws IOException {
    SpoolDirectory open;
    try {
      open = files.reopen();
    } catch (IOException unlocked) {
      directory = null;
      throw unlocked;
    }
    if (!open.equals(directory)) {
      directory = open;
      return;
    }
    missing = toCheck.stream().filter(each -> Files.notExists(open.fileOf(each.number))).toList();
    long freed = delete();
    try {
      if (appends != null) {
        append(appends, appends.room + freed);
      }
    } finally {
      for (SpoolRecord record : marks) {
        open.markSettled(requireNonNull(record.segment).number, requireNonNull(record.header));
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
    for (int i = 0; i < headers.length && refusedBytes == 0; i++) {
      List<Entry> entries = work.batches.get(i).batch.entries();
      ByteBuffer request = codec.encode(entries);
      long bytes = appender.bytesFor(entries, request);
      if (appender.length() + bytes > limit) {
        refusedBytes = bytes;
      } else {
        headers[i] = appender.append(entries, request);
      }
    }
  }
}
