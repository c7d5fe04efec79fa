package dev.sluice.internal.protobuf;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The buffers of the last few requests. Any thread may call it; it needs no lock and no memory. */
public final class SpareBuffers {
  private final AtomicReferenceArray<@Nullable WireBuffer> slots = new AtomicReferenceArray<>(4);

  public @Nullable WireBuffer poll() {
    WireBuffer buffer = null;
    for (int i = 0; buffer == null && i < slots.length(); i++) {
      buffer = slots.getAndSet(i, null);
    }
    return buffer;
  }

  /** Leaves the buffer to the collector if there are enough. */
  public void offer(WireBuffer buffer) {
    for (int i = 0; i < slots.length(); i++) {
      if (slots.compareAndSet(i, null, buffer)) {
        return;
      }
    }
  }
}
