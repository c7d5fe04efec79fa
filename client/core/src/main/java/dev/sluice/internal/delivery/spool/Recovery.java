package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds what an earlier run or another client has left, one file at a time and oldest first. It
 * reads only the headers; a damaged request is found when its turn comes to be sent.
 */
final class Recovery {
  private static final int MOST_NAMES = 5;

  private final SegmentTable segments;
  private final Backlog backlog;
  private final SpoolParts parts;

  /** The directory as it was when it was last locked. */
  private @Nullable SpoolDirectory listed;

  private List<Segment> found = List.of();
  private int scanned;
  private @Nullable Scan scan;

  Recovery(SegmentTable segments, Backlog backlog, SpoolParts parts) {
    this.segments = segments;
    this.backlog = backlog;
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
    List<String> foreign = directory.foreign();
    if (!foreign.isEmpty()) {
      parts.report(
          "The spool ignores "
              + foreign.size()
              + " foreign "
              + (foreign.size() == 1 ? "file" : "files")
              + " in its directory: "
              + String.join(", ", foreign.subList(0, Math.min(MOST_NAMES, foreign.size())))
              + (foreign.size() > MOST_NAMES ? " and more." : "."));
    }
    directory.found().forEach((number, bytes) -> segments.add(new Segment(number, bytes)));
    return segments.where(segment -> segment.open);
  }

  private void conclude(Scan done) {
    Segment segment = done.range.segment;
    Throwable failure = done.failure();
    segment.recovered = true;
    if (segment.gone) {
      // It was deleted meanwhile, and had not been counted.
    } else if (failure != null || done.version > SegmentHeader.VERSION) {
      parts.report(
          "The spool keeps "
              + done.file
              + " and does not send it, because "
              + (failure != null
                  ? "it cannot be read: " + SpoolDirectory.describe(failure)
                  : "its format has the version " + done.version + ", which needs a newer Sluice")
              + ".");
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
      if (done.range.size() > 0) {
        backlog.add(done.range);
      }
      parts.intake().counters.recovered.addAndGet(done.range.size());
      segments.addEntries(segment, done.range.size());
      segments.seal(segment);
    }
    scanned++;
    scan = null;
  }

  private static final class Scan extends Task {
    final Path file;
    final RecordRange range;
    private final long length;
    long version;

    /** The bytes that belong to no header and no request. */
    long strayBytes;

    Scan(SpoolDirectory directory, Segment segment) {
      this.file = directory.fileOf(segment.number);
      this.range = new RecordRange(segment, 0, SpoolRecord.RECOVERED, new RetryState(), null);
      this.length = segment.bytes;
    }

    void work() throws IOException {
      try (SegmentReader reader = new SegmentReader(file, length)) {
        version = reader.version();
        if (version <= SegmentHeader.VERSION) {
          walk(reader);
        }
      }
    }

    private void walk(SegmentReader reader) throws IOException {
      long offset = SegmentHeader.BYTES;
      long entries = 0;
      range.start = offset;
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
