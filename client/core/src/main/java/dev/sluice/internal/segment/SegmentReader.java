package dev.sluice.internal.segment;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Walks the frames of one file, and steps over damage to the next whole one. It trusts no length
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

  /** Returns the first frame at or after the offset, or null. */
  public @Nullable Frame firstFrom(long offset) throws IOException {
    Frame expected = frameAt(offset);
    return expected != null ? expected : search(offset);
  }

  /** Returns the next frame, or null. */
  public @Nullable Frame after(Frame frame) throws IOException {
    Frame expected = frameAt(frame.end());
    // Bytes may be missing from the request, so the search starts within it.
    return expected != null || frame.end() == end ? expected : search(frame.requestOffset());
  }

  /** Returns the frame's request, or null if that is damaged or cut short. */
  public byte @Nullable [] requestOf(Frame frame) throws IOException {
    if (frame.end() > end) {
      return null;
    }
    byte[] request = bytesAt(frame.requestOffset(), frame.requestLength());
    return Frame.checksum(ByteBuffer.wrap(request)) == frame.requestChecksum() ? request : null;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private @Nullable Frame frameAt(long offset) throws IOException {
    int length =
        offset + Frame.FIXED_BYTES > end ? 0 : Frame.lengthOf(read(offset, Frame.FIXED_BYTES));
    return length == 0 || offset + length > end ? null : Frame.parse(offset, read(offset, length));
  }

  private @Nullable Frame search(long from) throws IOException {
    for (long start = from;
        start + Frame.FIXED_BYTES < end;
        start += SEARCH_BYTES - (Integer.BYTES - 1)) {
      ByteBuffer block = read(start, (int) Math.min(SEARCH_BYTES, end - start));
      for (int i = 0; i + Integer.BYTES <= block.limit(); i++) {
        Frame frame = block.getInt(i) == Frame.MARKER ? frameAt(start + i) : null;
        if (frame != null) {
          return frame;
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
