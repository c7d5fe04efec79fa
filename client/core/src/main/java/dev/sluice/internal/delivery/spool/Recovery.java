package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.segment.Frame;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.segment.SpoolDirectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Finds what an earlier run has left, one file at a time and oldest first. It reads only the
 * frames; a damaged request is found when its turn comes to be sent.
 */
final class Recovery {
  private static final int MOST_NAMES = 5;

  private final Segments segments;
  private final Backlog backlog;
  private final Executor thread;
  private final SpoolHost host;

  /** Null until the directory is open. */
  private @Nullable List<Segment> found;

  private int scanned;
  private @Nullable Scan scan;

  Recovery(Segments segments, Backlog backlog, Executor thread, SpoolHost host) {
    this.segments = segments;
    this.backlog = backlog;
    this.thread = thread;
    this.host = host;
  }

  boolean isRunning() {
    return found != null && scanned < found.size();
  }

  /** Must come before the first append, which takes the next number. */
  void advance(SpoolDirectory directory) {
    if (found == null) {
      found = list(directory);
    }
    if (scan != null && scan.isDone()) {
      conclude(scan);
    }
    if (scan == null && scanned < found.size()) {
      Scan next = new Scan(directory, found.get(scanned));
      next.start(thread, host::wakeWriter);
      scan = next;
    }
  }

  private List<Segment> list(SpoolDirectory directory) {
    List<String> foreign = directory.foreign();
    if (!foreign.isEmpty()) {
      host.report(
          "The spool ignores "
              + foreign.size()
              + " foreign "
              + (foreign.size() == 1 ? "file" : "files")
              + " in its directory: "
              + String.join(", ", foreign.subList(0, Math.min(MOST_NAMES, foreign.size())))
              + (foreign.size() > MOST_NAMES ? " and more." : "."));
    }
    directory.found().forEach((number, bytes) -> segments.add(new Segment(number, bytes)));
    return List.copyOf(segments.live());
  }

  private void conclude(Scan done) {
    Segment segment = done.span.segment;
    Throwable failure = done.failure();
    if (failure != null || done.version > SegmentHeader.VERSION) {
      host.report(
          "The spool keeps "
              + done.file
              + " and does not send it, because "
              + (failure != null
                  ? "it cannot be read: " + SpoolDirectory.describe(failure)
                  : "its format has the version " + done.version + ", which needs a newer Sluice")
              + ".");
      segments.forget(segment);
    } else {
      if (segment.bytes == 0 || done.strayBytes > 0) {
        host.report(
            "The spool's file "
                + done.file
                + (segment.bytes == 0
                    ? " is empty."
                    : " has " + done.strayBytes + " damaged bytes.")
                + " Any entries that were there are lost.");
      }
      if (done.span.size() > 0) {
        backlog.add(done.span);
      }
      host.counters().countRecovered(done.span.size());
      segments.addEntries(segment, done.span.size());
      segments.seal(segment);
    }
    scanned++;
    scan = null;
  }

  private static final class Scan extends DiskTask {
    final Path file;
    final Span span;
    private final long length;
    long version;

    /** The bytes that belong to no frame and no request. */
    long strayBytes;

    Scan(SpoolDirectory directory, Segment segment) {
      this.file = directory.fileOf(segment.number);
      this.span = new Span(segment, 0, SpoolRecord.RECOVERED);
      this.length = segment.bytes;
    }

    @Override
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
      span.start = offset;
      for (Frame frame = reader.firstFrom(offset); frame != null; frame = reader.after(frame)) {
        long gap = frame.offset() - offset;
        if (gap > 0) {
          strayBytes += gap;
          span.addUnknown(Math.max(0, Math.min(gap, frame.entriesBefore() - entries)), frame);
        }
        if (!frame.settled()) {
          span.add(frame);
        }
        offset = frame.end();
        entries = (long) frame.entriesBefore() + frame.size();
      }
      boolean frameless = entries == 0 && length != SegmentHeader.BYTES;
      strayBytes += frameless ? length : Math.max(0, length - offset);
      span.end = length;
    }
  }
}
