package dev.sluice.internal.mapper;

import dev.sluice.internal.value.SnapshotBuilder;
import java.io.IOException;

/** A configured mapper of either version. It caches each class that it writes. Thread-safe. */
interface Engine {
  void write(Object value, SnapshotBuilder out) throws IOException;
}
