package dev.sluice.internal.segment;

import java.nio.ByteBuffer;

/** The start of each segment file: a name and the format's version. */
public final class SegmentHeader {
  public static final int VERSION = 1;
  public static final int BYTES = 12;
  private static final long MAGIC = 0x534C554943455350L; // SLUICESP

  private SegmentHeader() {}

  static byte[] current() {
    return ByteBuffer.allocate(BYTES).putLong(MAGIC).putInt(VERSION).array();
  }

  /**
   * Without the name there is no telling, so such a file is searched for headers of this version.
   */
  static long versionIn(ByteBuffer header) {
    return header.getLong() == MAGIC ? Integer.toUnsignedLong(header.getInt()) : VERSION;
  }
}
