package dev.sluice.otlp.internal.link;

import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.transport.Attempt;

/** One protocol's way to a receiver. Only the writer calls it, and nothing here blocks. */
public interface Link {
  /** Starts a call, and gives the buffer back to the spares when it is done with it. */
  Attempt send(WireBuffer request, int records);

  /** Whether a call can start now. If not, the link wakes the writer when one can. */
  default boolean isReady() {
    return true;
  }

  /** Makes later calls on a new connection. Returns false if there is none to replace. */
  boolean reconnect();

  void close();
}
