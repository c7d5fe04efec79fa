package dev.sluice.internal.transport;

import dev.sluice.internal.entry.Entry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** What a transport adds so that its batches can wait on disk. */
public interface SpoolCodec {
  /**
   * A stored request, taken apart. Requests with equal headers can be joined.
   *
   * @param header all that is not an entry
   */
  record Request(ByteBuffer header, List<ByteBuffer> entries) {}

  SpoolSettings settings();

  /**
   * Returns the batch with its final insert ids, even if no connection is set up. Only the thread
   * that writes the spool calls it, and the array behind the result is valid until its next call.
   */
  ByteBuffer encode(List<Entry> batch);

  /**
   * Takes apart what {@link #encode} has made, in this run or an earlier one. Any thread may call
   * it.
   *
   * @throws IOException if it is malformed
   */
  Request decode(byte[] stored) throws IOException;

  /**
   * Starts one attempt, like {@link Transport#send}.
   *
   * @param deniedBefore whether a denial of these entries, or of more, was found worth waiting out
   */
  Attempt send(Request request, boolean deniedBefore);
}
