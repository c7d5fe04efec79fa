package dev.sluice.internal.value;

import java.io.IOException;

/** Writes the values that Jackson knows better than we do. Thread-safe. */
public interface ValueMapper {
  /** Whether it is the application's own, which may have been told how to write any class. */
  boolean isCustom();

  void write(Object value, SnapshotBuilder out) throws IOException;
}
