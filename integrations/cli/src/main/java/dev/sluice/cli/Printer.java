package dev.sluice.cli;

import com.google.logging.v2.LogEntry;

/** Prints entries, and may hold some back in order to group them. */
interface Printer {
  void add(LogEntry entry);

  /** Called a few times a second, to print what need not be held any longer. */
  default void tick() {}

  /** Prints all that is held. When the process is stopped, another thread calls this. */
  default void flush() {}
}
