package dev.sluice.internal.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.value.Text;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A reusable array that takes protobuf fields in one pass. A nested message's length is not known
 * in advance, so it gets one byte, and its content is moved up if that proves too few.
 */
public final class WireBuffer {
  static final int VARINT = 0;
  static final int FIXED64 = 1;
  static final int LENGTH_DELIMITED = 2;
  static final int FIXED32 = 5;

  /** Room for a tag and the longest varint. */
  private static final int HEADER_BYTES = 16;

  private static final VarHandle LITTLE_ENDIAN_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] bytes;
  private int size;

  public WireBuffer(int capacity) {
    this.bytes = new byte[capacity];
  }

  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  /** Starts a length-delimited field, and returns the mark that {@link #end} needs. */
  public int begin(int field) {
    reserve(HEADER_BYTES);
    tag(field, LENGTH_DELIMITED);
    return ++size;
  }

  public void end(int mark) {
    int length = size - mark;
    if (length < 0x80) {
      bytes[mark - 1] = (byte) length;
    } else {
      widenLength(mark, length);
    }
  }

  /** Like {@link #begin}, for content that mostly needs two bytes for its length. */
  public int beginLong(int field) {
    int mark = begin(field) + 1;
    size = mark;
    return mark;
  }

  public void endLong(int mark) {
    int length = size - mark;
    if (length >= 0x80 && length < 0x4000) {
      putVarint(mark - 2, length);
    } else {
      System.arraycopy(bytes, mark, bytes, mark - 1, length);
      size--;
      end(mark - 1);
    }
  }

  public byte[] copyFrom(int start) {
    return Arrays.copyOfRange(bytes, start, size);
  }

  /** Overwrites the last eight bytes. */
  public void replaceLast(double value) {
    LITTLE_ENDIAN_LONG.set(bytes, size - Long.BYTES, Double.doubleToRawLongBits(value));
  }

  public void string(int field, String text) {
    int mark = begin(field);
    append(text);
    end(mark);
  }

  public void bytes(int field, ByteBuffer content) {
    reserve(HEADER_BYTES);
    tag(field, LENGTH_DELIMITED);
    size = putVarint(size, content.remaining());
    append(content);
  }

  public void stringUnlessEmpty(int field, String text) {
    if (!text.isEmpty()) {
      string(field, text);
    }
  }

  public void varint(int field, long value) {
    reserve(HEADER_BYTES);
    tag(field, VARINT);
    size = putVarint(size, value);
  }

  public void varintUnlessZero(int field, long value) {
    if (value != 0) {
      varint(field, value);
    }
  }

  public void flag(int field, boolean value) {
    varintUnlessZero(field, value ? 1 : 0);
  }

  public void float64(int field, double value) {
    fixed64(field, Double.doubleToRawLongBits(value));
  }

  public void fixed64(int field, long value) {
    reserve(HEADER_BYTES);
    tag(field, FIXED64);
    LITTLE_ENDIAN_LONG.set(bytes, size, value);
    size += Long.BYTES;
  }

  public void fixed32(int field, int value) {
    reserve(HEADER_BYTES);
    tag(field, FIXED32);
    LITTLE_ENDIAN_LONG.set(bytes, size, (long) value); // The upper half lies beyond the end.
    size += Integer.BYTES;
  }

  /** Leaves a gap for the caller to fill in {@link #array}, and returns where it starts. */
  public int skip(int length) {
    reserve(length);
    size += length;
    return size - length;
  }

  public void append(ByteBuffer part) {
    append(part.array(), part.arrayOffset() + part.position(), part.remaining());
  }

  public void append(byte[] part) {
    append(part, 0, part.length);
  }

  public void append(byte[] part, int offset, int length) {
    int at = skip(length);
    System.arraycopy(part, offset, bytes, at, length);
  }

  /** Appends text that is known to be ASCII. */
  @SuppressWarnings("deprecation") // It takes each character's low byte, which is all there is.
  public void appendAscii(String text) {
    int at = skip(text.length());
    text.getBytes(0, text.length(), bytes, at);
  }

  /** Appends UTF-8, on the bet that the text is ASCII. */
  public void append(String text) {
    int allBits = 0;
    for (int i = 0; i < text.length(); i++) {
      allBits |= text.charAt(i);
    }
    if (allBits < 0x80) {
      appendAscii(text);
    } else {
      append(Text.wellFormed(text).getBytes(UTF_8));
    }
  }

  private void widenLength(int mark, int length) {
    int extra = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(length)) / 7;
    reserve(extra);
    System.arraycopy(bytes, mark, bytes, mark + extra, length);
    putVarint(mark - 1, length);
    size += extra;
  }

  private void tag(int field, int wireType) {
    if (field < 16) {
      bytes[size++] = (byte) (field << 3 | wireType);
    } else {
      size = putVarint(size, field << 3 | wireType);
    }
  }

  private int putVarint(int at, long value) {
    for (; (value & ~0x7FL) != 0; value >>>= 7) {
      bytes[at++] = (byte) (value | 0x80);
    }
    bytes[at] = (byte) value;
    return at + 1;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      grow(more);
    }
  }

  /** On its own, so that the compiler does not copy it into every write. */
  private void grow(int more) {
    bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
  }
}
