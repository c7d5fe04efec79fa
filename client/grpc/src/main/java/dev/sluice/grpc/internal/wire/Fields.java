package dev.sluice.grpc.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Walks the fields of an encoded message without copying them. */
final class Fields {
  private final ByteBuffer message;
  private final CodedInputStream in;
  private int number;
  private int start;
  private int contentStart;

  Fields(ByteBuffer message) {
    this.message = message.slice();
    this.in =
        CodedInputStream.newInstance(
            message.array(), message.arrayOffset() + message.position(), message.remaining());
  }

  /** Goes to the next field; false at the end. */
  boolean next() throws IOException {
    start = in.getTotalBytesRead();
    int tag = in.readTag();
    number = WireFormat.getTagFieldNumber(tag);
    int type = WireFormat.getTagWireType(tag);
    if (type == WireFormat.WIRETYPE_START_GROUP || type == WireFormat.WIRETYPE_END_GROUP) {
      throw new IOException("A request has no groups");
    }
    if (type == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
      int length = in.readRawVarint32();
      contentStart = in.getTotalBytesRead();
      in.skipRawBytes(length);
    } else if (tag != 0) {
      contentStart = in.getTotalBytesRead();
      in.skipField(tag);
    }
    return tag != 0;
  }

  int number() {
    return number;
  }

  /** Returns the field with its tag. */
  ByteBuffer whole() {
    return message.slice(start, in.getTotalBytesRead() - start);
  }

  ByteBuffer content() {
    return message.slice(contentStart, in.getTotalBytesRead() - contentStart);
  }

  String text() {
    return new String(
        message.array(),
        message.arrayOffset() + contentStart,
        in.getTotalBytesRead() - contentStart,
        UTF_8);
  }
}
