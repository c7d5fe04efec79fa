package dev.sluice.internal.value;

import java.lang.reflect.Method;

/** Writes the values that Jackson knows better than we do. Thread-safe. */
public interface ValueMapper {
  /** Whether it is the application's own, which may have been told how to write any class. */
  boolean isCustom();

  void write(Object value, SnapshotBuilder out);

  /** Calls a method that writes members to a generator of either Jackson. */
  void writeMembers(Object owner, Method writer, SnapshotBuilder out)
      throws ReflectiveOperationException;
}
