package dev.sluice.internal.transport;

import dev.sluice.internal.entry.Entry;
import java.io.IOException;

/** Turns entries into lines. An instance belongs to one thread. */
public interface LineFormat {
  /** Appends the entry and a line end. If it throws, the caller discards what it appended. */
  void write(Entry entry, LineBuffer out) throws IOException;

  /** Whether a person reads the lines, and so needs them in the charset of their terminal. */
  default boolean isForPeople() {
    return false;
  }

  /** Ends whatever it does in the background. Any thread may call this. */
  default void close() {}

  /** What a format may ask its delivery. */
  interface Host {
    ClientIdentity client();

    /**
     * Whether putting off a batch would soon cost entries: the queue is half full, or half of a
     * shutdown's time has gone.
     */
    boolean isInHurry();
  }

  /** Makes a format, on the thread that will use it. It may block. */
  interface Factory {
    LineFormat create(Host host, boolean terminal);
  }
}
