package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks, deletes, appends and marks. Deleting comes before appending, as it is what helps a full
 * disk. If it has to lock the directory anew, it does nothing else.
 */
final class WriteTask extends Task {
  final List<Segment> toCheck;
  final List<LiveBatch> batches;

  /** Where the batches go, if there are any. */
  final @Nullable Segment target;

  private final List<Segment> deletions;
  private final List<SpoolRecord> marks;
  private final SpoolCodec codec;

  /** How many bytes the spool may grow by. */
  private long room;

  // The results.
  /** Null while it is not locked. */
  @Nullable SpoolDirectory directory;

  /** The checked segments whose files are gone. */
  List<Segment> missing = List.of();

  /** One for each batch that was written. */
  final List<RecordHeader> headers;

  /** The bytes of the first batch that had no room, or 0. */
  long refusedBytes;

  /** A deletion that failed. The others go on, and so do the appends. */
  @Nullable IOException deletionFailure;

  WriteTask(
      @Nullable SpoolDirectory directory,
      SpoolCodec codec,
      SegmentTable segments,
      boolean check,
      List<LiveBatch> batches,
      @Nullable Segment target) {
    this.directory = directory;
    this.codec = codec;
    this.toCheck = check ? segments.where(segment -> segment.unsettled > 0) : List.of();
    this.deletions = segments.where(segment -> segment.gone);
    this.marks = segments.toMark();
    this.batches = batches;
    this.target = target;
    this.room = codec.settings().maxBytes() - segments.bytes();
    this.headers = new ArrayList<>(batches.size());
  }

  void work() throws IOException {
    SpoolDirectory known = directory;
    if (known != null && known.isLocked()) {
      update(known);
      return;
    }
    directory = null;
    if (known != null) {
      known.close();
    }
    directory = SpoolDirectory.open(codec.settings().directory());
  }

  void update(SpoolDirectory open) throws IOException {
    missing = toCheck.stream().filter(each -> Files.notExists(open.fileOf(each.number))).toList();
    for (Segment segment : deletions) {
      try {
        Files.deleteIfExists(open.fileOf(segment.number));
        segment.deleted = true;
        room += segment.bytes;
      } catch (IOException failure) {
        deletionFailure = failure;
      }
    }
    try {
      if (!batches.isEmpty()) {
        append(requireNonNull(target), open);
      }
    } finally {
      for (SpoolRecord record : marks) {
        open.markSettled(requireNonNull(record.segment).number, requireNonNull(record.header));
      }
    }
  }

  private void append(Segment segment, SpoolDirectory open) throws IOException {
    for (LiveBatch live : batches) {
      List<Entry> entries = live.batch.entries();
      ByteBuffer request = codec.encode(entries);
      long bytes = segment.lastRecord == null ? SegmentHeader.BYTES : 0;
      bytes += RecordHeader.FIXED_BYTES + entries.size() + request.remaining();
      if (bytes > room) {
        refusedBytes = bytes;
        return;
      }
      segment.lastRecord = open.append(segment.number, segment.lastRecord, entries, request);
      headers.add(segment.lastRecord);
      room -= bytes;
    }
  }
}
