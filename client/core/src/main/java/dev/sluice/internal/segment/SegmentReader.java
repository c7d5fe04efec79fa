package dev.sluice.internal.segment;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Walks the headers of one file, and steps over damage to the next whole one. It trusts no length
 * before its checksum, so it allocates little whatever the file holds.
 */
public final class SegmentReader implements Closeable {
  private static final int SEARCH_BYTES = 64 << 10;

  private final RandomAccessFile file;
  private final long end;

  /** Reads no further than {@code end}, since the file may still be growing. */
  public SegmentReader(Path path, long end) throws IOException {
    this.file = new RandomAccessFile(path.toFile(), "r");
    this.end = Math.min(end, file.length());
  }

  public long version() throws IOException {
    return end < SegmentHeader.BYTES
        ? SegmentHeader.VERSION
        : SegmentHeader.versionIn(read(0, SegmentHeader.BYTES));
  }

  /** Returns the first header at or after the offset, or null. */
  public @Nullable RecordHeader firstFrom(long offset) throws IOException {
    RecordHeader expected = headerAt(offset);
    return expected != null ? expected : search(offset);
  }

  /** Returns the next header, or null. */
  public @Nullable RecordHeader after(RecordHeader header) throws IOException {
    RecordHeader expected = headerAt(header.end());
    // Bytes may be missing from the request, so the search starts within it.
    return expected != null || header.end() == end ? expected : search(header.requestOffset());
  }

  /** Returns the header's request, or null if that is damaged or cut short. */
  public byte @Nullable [] requestOf(RecordHeader header) throws IOException {
    if (header.end() > end) {
      return null;
    }
    byte[] request = bytesAt(header.requestOffset(), header.requestLength());
    return RecordHeader.checksum(ByteBuffer.wrap(request)) == header.requestChecksum()
        ? request
        : null;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private @Nullable RecordHeader headerAt(long offset) throws IOException {
    int length =
        offset + RecordHeader.FIXED_BYTES > end
            ? 0
            : RecordHeader.lengthOf(read(offset, RecordHeader.FIXED_BYTES));
    return length == 0 || offset + length > end
        ? null
        : RecordHeader.parse(offset, read(offset, length));
  }

  private @Nullable RecordHeader search(long from) throws IOException {
    for (long start = from;
        start + RecordHeader.FIXED_BYTES < end;
        start += SEARCH_BYTES - (Integer.BYTES - 1)) {
      ByteBuffer block = read(start, (int) Math.min(SEARCH_BYTES, end - start));
      for (int i = 0; i + Integer.BYTES <= block.limit(); i++) {
        RecordHeader header = block.getInt(i) == RecordHeader.MARKER ? headerAt(start + i) : null;
        if (header != null) {
          return header;
        }
      }
    }
    return null;
  }

  private ByteBuffer read(long offset, int length) throws IOException {
    return ByteBuffer.wrap(bytesAt(offset, length));
  }

  private byte[] bytesAt(long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    file.seek(offset);
    file.readFully(bytes);
    return bytes;
  }
}
