package dev.sluice.internal.protobuf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Walks the fields of an encoded message without copying them. */
public final class FieldReader {
  private final ByteBuffer message;
  private int number;
  private long varint;
  private int start;
  private int contentStart;

  public FieldReader(ByteBuffer message) {
    this.message = message.slice();
  }

  /** Goes to the next field; false at the end. */
  public boolean next() throws IOException {
    if (!message.hasRemaining()) {
      return false;
    }
    start = message.position();
    long tag = readVarint();
    int type = (int) tag & 7;
    long length =
        switch (type) {
          case WireBuffer.VARINT -> 0;
          case WireBuffer.FIXED64 -> Long.BYTES;
          case WireBuffer.FIXED32 -> Integer.BYTES;
          case WireBuffer.LENGTH_DELIMITED -> readVarint();
          default -> -1;
        };
    number = (int) tag >>> 3;
    if (number == 0 || length < 0 || length > message.remaining()) {
      throw new IOException("A protobuf field is malformed");
    }
    contentStart = message.position();
    varint = type == WireBuffer.VARINT ? readVarint() : 0;
    message.position(message.position() + (int) length);
    return true;
  }

  public int number() {
    return number;
  }

  /** Returns the field with its tag. */
  public ByteBuffer whole() {
    return message.slice(start, message.position() - start);
  }

  public ByteBuffer content() {
    return message.slice(contentStart, message.position() - contentStart);
  }

  public String text() {
    return new String(
        message.array(),
        message.arrayOffset() + contentStart,
        message.position() - contentStart,
        UTF_8);
  }

  /** Returns zero for a field of another type. */
  public long varint() {
    return varint;
  }

  private long readVarint() throws IOException {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && message.hasRemaining(); shift += 7) {
      byte next = message.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new IOException("A protobuf number does not end");
  }
}
