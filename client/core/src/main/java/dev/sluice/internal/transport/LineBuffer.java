package dev.sluice.internal.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.value.Text;
import java.io.ByteArrayOutputStream;

/** A reusable array of UTF-8 lines, which can take some back. */
public final class LineBuffer extends ByteArrayOutputStream {
  public LineBuffer() {
    super(8192);
  }

  public byte[] array() {
    return buf;
  }

  public void truncate(int newSize) {
    count = newSize;
  }

  public void line(String text) {
    writeBytes(Text.wellFormed(text).getBytes(UTF_8));
    write('\n');
  }
}
