package dev.sluice.spring.internal;

import dev.sluice.internal.bridge.Line;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** The latest lines from before there was a client. Thread-safe. */
final class EarlyLines {
  private static final int MOST_LINES = 5000;
  private static final long MOST_CHARACTERS = 4 << 20;

  private record Held(Line line, int characters) {}

  private final Deque<Held> lines = new ArrayDeque<>();
  private long characters;
  private long dropped;
  private boolean drained;

  /** Returns false if it comes too late. */
  synchronized boolean add(Line line, int length) {
    if (drained) {
      return false;
    }
    lines.add(new Held(line, length));
    characters += length;
    while (lines.size() > MOST_LINES || characters > MOST_CHARACTERS) {
      characters -= lines.remove().characters();
      dropped++;
    }
    return true;
  }

  /** Other threads' lines wait meanwhile, and so keep their order. Returns how many did not fit. */
  synchronized long drainTo(Consumer<Line> action) {
    for (Held next; (next = lines.poll()) != null; ) {
      action.accept(next.line());
    }
    drained = true;
    return dropped;
  }
}
