package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.segment.Frame;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.transport.SpoolCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one chunk from the start of a span. Damaged records stay in the span's count. */
final class ReadTask extends DiskTask {
  private static final long CHUNK_BYTES = 1 << 20;

  final Span span;
  final Path file;
  private final SpoolCodec codec;
  private final int maxEntries;

  // The span as it was, since the writer may lengthen it meanwhile.
  private final long end;
  private final long endPosition;
  private final long entriesAtEnd;
  private final boolean recovered;

  // The results.
  final List<SpoolRecord> records = new ArrayList<>();
  @Nullable Chunk chunk;

  /** Where the span goes on. */
  long offset;

  long position;

  ReadTask(Span span, Path file, SpoolCodec codec, int maxEntries) {
    this.span = span;
    this.file = file;
    this.codec = codec;
    this.maxEntries = maxEntries;
    this.offset = span.start;
    this.end = span.end;
    this.position = span.firstPosition;
    this.endPosition = span.endPosition;
    this.recovered = span.isRecovered();
    this.entriesAtEnd = span.entriesAtEnd;
  }

  @Override
  void work() throws IOException {
    Frame next = null;
    if (!Files.notExists(file)) {
      try (SegmentReader reader = new SegmentReader(file, end)) {
        next = readChunk(reader);
      }
    }
    offset = next == null ? end : next.offset();
    position = next == null ? endPosition : positionOf(next);
  }

  /** Returns the first frame that it has left. */
  private @Nullable Frame readChunk(SegmentReader reader) throws IOException {
    List<Chunk.Item> items = new ArrayList<>();
    ByteBuffer header = null;
    long bytes = 0;
    Frame frame = reader.firstFrom(offset);
    for (; frame != null; frame = reader.after(frame)) {
      if (header != null
          && (items.size() + frame.size() > maxEntries
              || bytes + frame.requestLength() > CHUNK_BYTES)) {
        break;
      }
      SpoolCodec.Request request = frame.settled() ? null : requestOf(frame, reader);
      if (request != null && header != null && !header.equals(request.header())) {
        break;
      }
      if (request != null) {
        header = request.header();
        bytes += frame.requestLength();
        SpoolRecord record = new SpoolRecord(positionOf(frame), frame.size());
        record.segment = span.segment;
        record.frame = frame;
        records.add(record);
        for (int i = 0; i < frame.size(); i++) {
          items.add(new Chunk.Item(record, i, request.entries().get(i)));
        }
      }
    }
    chunk = header == null ? null : Chunk.of(codec, header, items);
    return frame;
  }

  /** Returns null if it is damaged. */
  private SpoolCodec.@Nullable Request requestOf(Frame frame, SegmentReader reader)
      throws IOException {
    byte[] stored = reader.requestOf(frame);
    try {
      SpoolCodec.Request request = stored == null ? null : codec.decode(stored);
      return request != null && request.entries().size() == frame.size() ? request : null;
    } catch (IOException malformed) {
      return null;
    }
  }

  private long positionOf(Frame frame) {
    return recovered ? SpoolRecord.RECOVERED : endPosition - (entriesAtEnd - frame.entriesBefore());
  }
}
