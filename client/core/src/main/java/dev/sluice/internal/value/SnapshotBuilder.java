package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Assembles one snapshot from a stream of values, and ends the walk that feeds it once the snapshot
 * would fill an entry. So time and memory follow the limit, whatever the value's size.
 *
 * <p>The abstract methods lead back into that walk, for a mapper that meets a value which it must
 * not write itself.
 */
public abstract class SnapshotBuilder {
  static final String TOO_DEEP = "[too deep]";

  /** A part of a walk that runs the user's code. */
  public interface Step {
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
    /** Beyond this, searching a flat map for each new key would take too long. */
    private static final int MOST_PAIRS = 32;

    final @Nullable Open outer;
    final @Nullable Object source;

    // One of these two is set.
    @Nullable Map<String, Object> fields;
    @Nullable List<Object> items;

    String nextName = "";

    /** Whether something inside it is not loaded. */
    boolean incomplete;

    Open(@Nullable Open outer, @Nullable Object source) {
      this.outer = outer;
      this.source = source;
    }

    void add(Object snapshot) {
      if (fields == null) {
        requireNonNull(items).add(snapshot);
        return;
      }
      // Distinct keys can print alike, as 1 and "1" do.
      String name = nextName;
      while (fields.containsKey(name)) {
        name += "#" + fields.size();
      }
      if (fields instanceof Pairs<Object> pairs && pairs.size() < MOST_PAIRS) {
        fields = pairs.with(name, snapshot);
      } else {
        fields = fields instanceof Pairs ? new LinkedHashMap<>(fields) : fields;
        fields.put(name, snapshot);
      }
    }

    Object toSnapshot() {
      return fields == null ? Items.of(requireNonNull(items)) : Struct.of(fields);
    }
  }

  /** The innermost. */
  private @Nullable Open open;

  private int depth;
  private Object result = Values.Null.VALUE;

  /** Never refunded, not even for a part that is discarded: it bounds work as well as size. */
  private int room = Limits.ENTRY_BYTES;

  /** Writes any value, or what stands in for it. */
  public abstract void value(@Nullable Object value);

  /** Writes what an object contains, or else its text, without asking the mapper about it. */
  public abstract void contents(Object value);

  /**
   * Writes the stand-in of a {@code Redactable}. Returns false for any other value, and for a
   * stand-in of the same class.
   */
  public abstract boolean writeStandIn(Object value);

  /** Names the next member after a map's key. */
  public abstract void key(@Nullable Object key);

  boolean isAtDepthLimit() {
    return depth == Limits.DEPTH;
  }

  public void startStruct(@Nullable Object source) {
    start(source).fields = Pairs.empty();
  }

  void startStruct(@Nullable Object source, int members) {
    start(source).fields = Pairs.withCapacity(members);
  }

  public void startItems(@Nullable Object source) {
    start(source).items = new ArrayList<>();
  }

  public void name(String name) {
    String clipped = Text.clip(name, Limits.KEY_BYTES);
    requireNonNull(open).nextName = clipped;
    room -= clipped.length();
  }

  public void scalar(Object snapshot) {
    spend();
    if (snapshot instanceof String text) {
      String clipped = Text.clip(text, Limits.ENTRY_BYTES);
      room -= clipped.length();
      attach(clipped);
    } else {
      attach(snapshot);
    }
  }

  /** Writes the mark for a lazy value that is left as it is. */
  public void notLoaded() {
    for (Open outer = open; outer != null; outer = outer.outer) {
      outer.incomplete = true;
    }
    scalar(LazyFields.NOT_LOADED);
  }

  public void number(Number number) {
    scalar(Values.number(number));
  }

  /** Takes a number of a class that only its text tells of. */
  public void number(String text) {
    try {
      BigDecimal number = new BigDecimal(text);
      number(number.scale() == 0 ? number.toBigInteger() : number);
    } catch (NumberFormatException other) {
      scalar(text);
    }
  }

  public void binary(byte[] bytes, int offset, int length) {
    int end = offset + Math.min(length, Limits.ENTRY_BYTES);
    scalar(Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, offset, end)));
  }

  public void end() {
    Open done = requireNonNull(open);
    open = done.outer;
    depth--;
    Object snapshot = done.toSnapshot();
    attach(
        done.source != null && mayMask(done.source)
            ? ToStringMasker.applyTo(snapshot, done.source, done.incomplete)
            : snapshot);
  }

  /** Runs a step that writes one value. If it fails, a mark takes that value's place. */
  public void guard(@Nullable String name, Step step) {
    int before = depth;
    try {
      step.run();
    } catch (Throwable fault) {
      recover(before, name, fault);
    }
  }

  int depth() {
    return depth;
  }

  /** Puts a mark in the place of a value that was begun at this depth, and failed. */
  void recover(int before, @Nullable String name, Throwable fault) {
    if (room < 0) {
      throw new Unwind(Text.CUT);
    }
    for (; depth > before; depth--) {
      open = requireNonNull(open).outer;
    }
    if (name != null) {
      name(name);
    }
    scalar(markFor(fault));
  }

  /** Runs a whole walk and returns what it wrote. Never throws. */
  Object build(Step walk) {
    try {
      guard(null, walk);
    } catch (Unwind full) {
      if (open != null) {
        open.nextName = Text.CUT;
      }
      attach(Text.CUT);
      while (open != null) {
        end();
      }
    }
    return result;
  }

  private Open start(@Nullable Object source) {
    spend();
    for (Open outer = open; source != null && outer != null; outer = outer.outer) {
      if (outer.source == source) {
        throw new Unwind("[cycle]");
      }
    }
    if (isAtDepthLimit()) {
      throw new Unwind(TOO_DEEP);
    }
    Open started = new Open(open, source);
    open = started;
    depth++;
    return started;
  }

  /** A container that is too large to log is also too large to print. */
  private boolean mayMask(Object source) {
    ClassProfile profile = ClassProfile.of(source.getClass());
    return profile.mayMask() && (room >= 0 || profile.kind() == ClassProfile.Kind.BEAN);
  }

  private void spend() {
    room = Math.max(-1, room - Values.OVERHEAD);
    if (room < 0) {
      throw new Unwind(Text.CUT);
    }
  }

  private void attach(Object snapshot) {
    if (open == null) {
      result = snapshot;
    } else {
      open.add(snapshot);
    }
  }

  /** Names what the user's code threw, without the wrappers of either Jackson and reflection. */
  private static String markFor(Throwable fault) {
    boolean wrapper =
        fault instanceof UndeclaredThrowableException
            || fault instanceof InvocationTargetException
            || fault.getClass().getName().contains(".jackson.databind.");
    Throwable cause = wrapper ? fault.getCause() : null;
    if (cause != null) {
      return markFor(cause);
    }
    return fault instanceof Unwind ? String.valueOf(fault.getMessage()) : Text.unreadable(fault);
  }
}
