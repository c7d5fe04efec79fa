package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.Task;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds what an earlier run or another client has left, one file at a time and oldest first. It
 * reads only the headers; a damaged request is found when its turn comes to be sent.
 */
final class Recovery {
  private static final int BYTES_OF_NAMES = 300;

  private final SegmentTable segments;
  private final SpoolParts parts;

  /** The directory as it was when it was last locked. */
  private @Nullable SpoolDirectory listed;

  private List<Segment> found = List.of();
  private int scanned;
  private @Nullable Scan scan;

  Recovery(SegmentTable segments, SpoolParts parts) {
    this.segments = segments;
    this.parts = parts;
  }

  boolean isRunning() {
    return scanned < found.size();
  }

  /** Must come before the first append, which takes the next number. */
  void advance(@Nullable SpoolDirectory directory) {
    if (directory != null && !directory.equals(listed)) {
      found = list(directory);
      listed = directory;
      scanned = 0;
      scan = null;
    }
    if (scan != null && scan.isDone()) {
      conclude(scan);
    }
    if (scan == null && scanned < found.size()) {
      Scan next = new Scan(requireNonNull(listed), found.get(scanned));
      parts.start(next, parts.threads().reading(), next::work);
      scan = next;
    }
  }

  private List<Segment> list(SpoolDirectory directory) {
    if (!directory.foreign.isEmpty()) {
      String names = Text.clip(String.join(", ", directory.foreign), BYTES_OF_NAMES);
      parts.report("The spool ignores the foreign files in its directory: " + names + ".");
    }
    directory.found.forEach((number, bytes) -> segments.add(new Segment(number, bytes)));
    return segments.where(segment -> segment.open);
  }

  private void conclude(Scan done) {
    Segment segment = done.range.segment;
    Throwable failure = done.failure();
    segment.recovered = true;
    if (segment.gone) {
      // It was deleted meanwhile, and had not been counted.
    } else if (failure != null) {
      String reason = SpoolDirectory.describe(failure);
      parts.report("The spool keeps " + done.file + " and does not send it: " + reason + ".");
      segments.forget(segment::equals);
    } else {
      if (segment.bytes == 0 || done.strayBytes > 0) {
        parts.report(
            "The spool's file "
                + done.file
                + (segment.bytes == 0
                    ? " is empty."
                    : " has " + done.strayBytes + " damaged bytes.")
                + " Any entries that were there are lost.");
      }
      segments.addRecovered(done.range);
    }
    scanned++;
    scan = null;
  }

  private static final class Scan extends Task {
    final Path file;
    final RecordRange range;

    /** The bytes that belong to no header and no request. */
    long strayBytes;

    Scan(SpoolDirectory directory, Segment segment) {
      this.file = directory.fileOf(segment.number);
      this.range = new RecordRange(segment);
    }

    void work() throws IOException {
      try (SegmentReader reader = new SegmentReader(file, range.segment.bytes)) {
        long version = reader.version();
        if (version > SegmentHeader.VERSION) {
          throw new IOException(
              "its format has the version " + version + ", which needs a newer Sluice");
        }
        walk(reader, range.segment.bytes);
      }
    }

    private void walk(SegmentReader reader, long length) throws IOException {
      long offset = SegmentHeader.BYTES;
      long entries = 0;
      for (RecordHeader header = reader.firstFrom(offset);
          header != null;
          header = reader.after(header)) {
        long gap = header.offset() - offset;
        if (gap > 0) {
          strayBytes += gap;
          range.addUnknown(Math.max(0, Math.min(gap, header.entriesBefore() - entries)), header);
        }
        if (!header.settled()) {
          range.add(header);
        }
        offset = header.end();
        entries = (long) header.entriesBefore() + header.size();
      }
      boolean withoutRecords = entries == 0 && length != SegmentHeader.BYTES;
      strayBytes += withoutRecords ? length : Math.max(0, length - offset);
      range.end = length;
    }
  }
}
