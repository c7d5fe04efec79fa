package dev.sluice.internal.destination;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A place that takes bytes. One thread uses it, and may block in it. */
public interface LineTarget extends Closeable {
  boolean isTerminal();

  /**
   * Writes some of the lines, and advances the buffer past them, even if it throws. The same buffer
   * may be passed again to go on from there.
   *
   * @param asText whether to turn the UTF-8 into the target's own charset, if it has one
   * @throws IOException if a later attempt may succeed
   * @throws java.io.UncheckedIOException if the lines that it advanced past are lost
   */
  void write(ByteBuffer lines, boolean asText) throws IOException;
}
