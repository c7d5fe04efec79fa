package dev.sluice.otlp.internal.wire;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.protobuf.WireBuffer;
import org.jspecify.annotations.Nullable;

/** Says where in a record an entry's parts go. One thread at a time. */
public interface Profile {
  /** Returns the name of the record's scope, which may be empty. */
  String scopeOf(Entry entry);

  /** Returns the Google Cloud project of an entry that does not belong to the client's own. */
  default @Nullable String projectOf(Entry entry) {
    return null;
  }

  /** Writes the body, the attributes and the trace. */
  void write(WireBuffer out, Entry entry);
}
