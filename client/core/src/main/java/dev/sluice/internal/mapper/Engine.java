package dev.sluice.internal.mapper;

import dev.sluice.internal.value.SnapshotBuilder;

/** A configured mapper of either version. It caches each class that it writes. Thread-safe. */
interface Engine {
  void write(Object value, SnapshotBuilder out);

  /** Returns a generator of this version's, for the code of others to write to. */
  Object generator(SnapshotBuilder out);

  boolean hasMixIn(Class<?> type);
}
