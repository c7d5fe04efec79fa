package dev.sluice.grpc.internal.wire;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The buffers of the last few requests. Any thread may call it; it needs no lock and no memory. */
final class SpareBuffers {
  private final AtomicReferenceArray<@Nullable WireBuffer> slots = new AtomicReferenceArray<>(4);

  @Nullable WireBuffer poll() {
    WireBuffer buffer = null;
    for (int i = 0; buffer == null && i < slots.length(); i++) {
      buffer = slots.getAndSet(i, null);
    }
    return buffer;
  }

  /** Leaves the buffer to the collector if there are enough. */
  void offer(WireBuffer buffer) {
    for (int i = 0; i < slots.length(); i++) {
      if (slots.compareAndSet(i, null, buffer)) {
        return;
      }
    }
  }
}
