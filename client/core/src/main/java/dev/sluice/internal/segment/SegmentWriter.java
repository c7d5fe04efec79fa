package dev.sluice.internal.segment;

import dev.sluice.internal.entry.Entry;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Appends to one new file, which is open only for each append. It uses no channel, since those keep
 * a direct buffer as large as their largest write, and close on an interrupt.
 */
public final class SegmentWriter {
  private final Path path;

  /** The bytes of the whole records. */
  private long length;

  private int entries;

  SegmentWriter(Path path) {
    this.path = path;
  }

  /** Returns by how much the file would grow. */
  public long bytesFor(List<Entry> batch, ByteBuffer request) {
    return (length == 0 ? SegmentHeader.BYTES : 0L)
        + RecordHeader.FIXED_BYTES
        + batch.size()
        + request.remaining();
  }

  /** After a failure, nothing more may be appended to this file. */
  public RecordHeader append(List<Entry> batch, ByteBuffer request) throws IOException {
    RecordHeader header =
        RecordHeader.of(Math.max(length, SegmentHeader.BYTES), entries, batch, request);
    if (!Files.exists(path)) {
      throw new IOException(path + " was deleted");
    }
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    try {
      file.seek(length);
      if (length == 0) {
        file.write(SegmentHeader.current());
      }
      file.write(header.toBytes());
      file.write(request.array(), request.arrayOffset() + request.position(), request.remaining());
    } catch (IOException failure) {
      file.setLength(length); // Or the next start would report as torn what is written again.
      throw failure;
    } finally {
      file.close();
    }
    length = header.end();
    entries += header.size();
    return header;
  }
}
