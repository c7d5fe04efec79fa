package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Reads one chunk from the start of a range. Damaged records stay in the range's count. */
final class ReadTask extends Task {
  private static final long MOST_BYTES = 1 << 20;

  final RecordRange range;
  final Path file;
  private final SpoolCodec codec;
  private final int maxEntries;

  // The range as it was, since the writer may lengthen it meanwhile.
  private final long end;
  private final long endPosition;

  // The results.
  final List<SpoolRecord> records = new ArrayList<>();
  @Nullable Chunk chunk;

  /** Where the range goes on. */
  long offset;

  long position;

  ReadTask(RecordRange range, Path file, SpoolCodec codec, int maxEntries) {
    this.range = range;
    this.file = file;
    this.codec = codec;
    this.maxEntries = maxEntries;
    this.offset = range.start;
    this.end = range.end;
    this.endPosition = range.endPosition;
  }

  void work() throws IOException {
    RecordHeader next = null;
    if (!Files.notExists(file)) {
      try (SegmentReader reader = new SegmentReader(file, end)) {
        next = readChunk(reader);
      }
    }
    offset = next == null ? end : next.offset();
    position = next == null ? endPosition : range.positionOf(next);
  }

  /** Returns the first header that it has left. */
  private @Nullable RecordHeader readChunk(SegmentReader reader) throws IOException {
    List<Chunk.Item> items = new ArrayList<>();
    ByteBuffer common = null;
    long bytes = 0;
    long maxBytes = Math.min(MOST_BYTES, codec.settings().replayBytesPerSecond());
    RecordHeader header = reader.firstFrom(offset);
    for (; header != null; header = reader.after(header)) {
      if (common != null
          && (items.size() + header.size() > maxEntries
              || bytes + header.requestLength() > maxBytes)) {
        break;
      }
      SpoolCodec.Request request = header.settled() ? null : requestOf(header, reader);
      if (request != null && common != null && !common.equals(request.header())) {
        break;
      }
      if (request != null) {
        common = request.header();
        bytes += header.requestLength();
        SpoolRecord record = recordOf(header);
        records.add(record);
        addItems(record, request.entries(), items);
      }
    }
    chunk = common == null ? null : Chunk.of(codec, common, items);
    return header;
  }

  private SpoolRecord recordOf(RecordHeader header) {
    if (range.partlySettled != null) {
      return range.partlySettled;
    }
    SpoolRecord record = new SpoolRecord(range.positionOf(header), header.size(), range.retry);
    record.segment = range.segment;
    record.header = header;
    return record;
  }

  /** Of too many entries it takes a random run, so that no bad one stays in front of the rest. */
  private void addItems(SpoolRecord record, List<ByteBuffer> entries, List<Chunk.Item> items) {
    int first =
        record.unsettled > maxEntries ? ThreadLocalRandom.current().nextInt(entries.size()) : 0;
    for (int i = 0; i < entries.size() && items.size() < maxEntries; i++) {
      int index = (first + i) % entries.size();
      if (!record.settled[index]) {
        items.add(new Chunk.Item(record, index, entries.get(index)));
      }
    }
  }

  /** Returns null if it is damaged. */
  private SpoolCodec.@Nullable Request requestOf(RecordHeader header, SegmentReader reader)
      throws IOException {
    byte[] stored = reader.requestOf(header);
    try {
      SpoolCodec.Request request = stored == null ? null : codec.decode(stored);
      return request != null && request.entries().size() == header.size() ? request : null;
    } catch (IOException malformed) {
      return null;
    }
  }
}
