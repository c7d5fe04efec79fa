package dev.sluice.internal.value;

import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import dev.sluice.redact.Redactable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Assembles one snapshot from a stream of values, and ends the walk that feeds it once the snapshot
 * would fill an entry. So time and memory follow the limit, whatever the value's size.
 */
final class SnapshotBuilder {
  /** A part of a walk that runs the user's code. */
  interface Step {
    void run() throws Exception;
  }

  /** Unwinds a walk to the nearest guard, which writes the message in the value's place. */
  private static final class Unwind extends RuntimeException {
    Unwind(String mark) {
      super(mark, null, false, false);
    }
  }

  /** An object or array that has been started and not ended. */
  private static final class Open {
    final @Nullable Object source;
    final @Nullable Map<String, Object> fields;
    final List<Object> items = new ArrayList<>();
    String nextName = "";

    Open(@Nullable Object source, @Nullable Map<String, Object> fields) {
      this.source = source;
      this.fields = fields;
    }
  }

  private final Deque<Open> open = new ArrayDeque<>();
  private Object result = Values.Null.VALUE;

  /** Never refunded, not even for a part that is discarded: it bounds work as well as size. */
  private long room = Limits.ENTRY_BYTES;

  private final Set<String> keysToHide;

  /** The latest stand-in that has its original's class, and so must not be asked for its own. */
  private @Nullable Object redactedCopy;

  SnapshotBuilder(Set<String> keysToHide) {
    this.keysToHide = keysToHide;
  }

  @Nullable Object standInFor(Redactable original) {
    Object standIn = original.redacted(keysToHide);
    redactedCopy = standIn != null && standIn.getClass() == original.getClass() ? standIn : null;
    return standIn;
  }

  boolean hidesKeys() {
    return !keysToHide.isEmpty();
  }

  boolean isStandIn(Object value) {
    return value == redactedCopy;
  }

  void startStruct(@Nullable Object source) {
    start(new Open(source, new LinkedHashMap<>()));
  }

  void startItems(@Nullable Object source) {
    start(new Open(source, null));
  }

  void name(String name) {
    String clipped = Text.clip(name, Limits.KEY_BYTES);
    open.element().nextName = clipped;
    room -= clipped.length();
  }

  void scalar(Object snapshot) {
    spend();
    if (snapshot instanceof String text) {
      String clipped = Text.clip(text, Limits.ENTRY_BYTES);
      room -= clipped.length();
      attach(clipped);
    } else {
      attach(snapshot);
    }
  }

  void end() {
    Open done = open.pop();
    attach(done.fields == null ? Items.of(done.items) : Struct.of(done.fields));
  }

  /** Runs a step that writes one value. If it fails, a mark takes that value's place. */
  void guard(@Nullable String name, Step step) {
    int depth = open.size();
    try {
      step.run();
    } catch (Throwable fault) {
      if (room < 0) {
        throw new Unwind(Text.CUT);
      }
      while (open.size() > depth) {
        open.pop();
      }
      if (name != null) {
        name(name);
      }
      scalar(markFor(fault));
    }
  }

  /** Runs a whole walk and returns what it wrote. Never throws. */
  Object build(Step walk) {
    try {
      guard(null, walk);
    } catch (Unwind full) {
      if (!open.isEmpty()) {
        open.element().nextName = Text.CUT;
      }
      attach(Text.CUT);
      while (!open.isEmpty()) {
        end();
      }
    }
    return result;
  }

  private void start(Open container) {
    spend();
    for (Open outer : open) {
      if (container.source != null && outer.source == container.source) {
        throw new Unwind("[cycle]");
      }
    }
    if (open.size() == Limits.DEPTH) {
      throw new Unwind("[too deep]");
    }
    open.push(container);
  }

  private void spend() {
    room -= Values.OVERHEAD;
    if (room < 0) {
      throw new Unwind(Text.CUT);
    }
  }

  private void attach(Object snapshot) {
    Open parent = open.peek();
    if (parent == null) {
      result = snapshot;
    } else if (parent.fields == null) {
      parent.items.add(snapshot);
    } else {
      // Distinct keys can print alike, as 1 and "1" do.
      String name = parent.nextName;
      while (parent.fields.putIfAbsent(name, snapshot) != null) {
        name += "#" + parent.fields.size();
      }
    }
  }

  private static String markFor(Throwable fault) {
    Throwable cause = Beans.unwrap(fault);
    return cause instanceof Unwind ? String.valueOf(cause.getMessage()) : Text.unreadable(cause);
  }
}
