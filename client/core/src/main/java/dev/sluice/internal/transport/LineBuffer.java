package dev.sluice.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.value.Text;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * A reusable array of UTF-8 lines. Unlike a {@code ByteArrayOutputStream}, it can take some back.
 */
public final class LineBuffer extends OutputStream {
  private byte[] bytes = new byte[8192];
  private int size;

  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public void truncate(int newSize) {
    size = newSize;
  }

  public void line(String text) {
    byte[] encoded = Text.wellFormed(text).getBytes(UTF_8);
    write(encoded, 0, encoded.length);
    write('\n');
  }

  @Override
  public void write(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  @Override
  public void write(byte[] part, int offset, int length) {
    reserve(length);
    System.arraycopy(part, offset, bytes, size, length);
    size += length;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
