package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Prints a value as its own text, with a stand-in for each {@link Redactable}, up to the limit. */
final class ValuePrinter {
  private static final Set<Class<?>> PRINT_ENTRIES =
      Set.of(AbstractMap.class, ConcurrentHashMap.class);
  private static final Set<Class<?>> PRINT_ELEMENTS =
      Set.of(AbstractCollection.class, CopyOnWriteArrayList.class);

  /** Bounds the characters that are compared when stand-ins are put into a text. */
  private static final long MOST_WORK = 20_000_000;

  /** Reads a JSON tree. It is handed in, since whatever reads values also prints some. */
  interface TreeReader {
    Object snapshotOf(Object tree, Set<String> keysToHide);
  }

  private final StringBuilder out;
  private final Set<String> keysToHide;
  private final TreeReader trees;

  /** The arrays that are being printed, of which one may hold itself. */
  private @Nullable Set<Object> openArrays;

  ValuePrinter(StringBuilder out, Set<String> keysToHide, TreeReader trees) {
    this.out = out;
    this.keysToHide = keysToHide;
    this.trees = trees;
  }

  static String print(@Nullable Object value, Set<String> keysToHide, TreeReader trees) {
    if (Values.isSnapshot(value)) {
      return Text.of(value);
    }
    StringBuilder out = new StringBuilder();
    new ValuePrinter(out, keysToHide, trees).appendGuarded(value, 0);
    return out.toString();
  }

  /** Calls the object's {@code toString}, and replaces the text of each Redactable inside it. */
  static String ownText(Object value, Set<String> keysToHide, TreeReader trees) {
    String text = Text.of(value);
    List<Redactable> inside = RedactableSearch.inside(value, text.length());
    if (inside.isEmpty()) {
      return text;
    } else if ((long) inside.size() * text.length() > MOST_WORK) {
      return "[hidden: it holds too many Redactable values]";
    }
    // The longest first, since the text of one may be part of another's.
    Map<String, Redactable> byText =
        new TreeMap<>(
            Comparator.comparingInt(String::length).reversed().thenComparing(String::compareTo));
    inside.forEach(secretive -> byText.putIfAbsent(Text.of(secretive), secretive));
    for (Map.Entry<String, Redactable> each : byText.entrySet()) {
      if (!each.getKey().isEmpty() && text.contains(each.getKey())) {
        text = text.replace(each.getKey(), print(each.getValue(), keysToHide, trees));
      } else if (text.contains("{\"") && JsonReader.isValid(text)) {
        // A tree prints what it holds as JSON, in which a Redactable's text cannot be found.
        ClassProfile.Kind kind = ClassProfile.of(value.getClass()).kind();
        return kind == ClassProfile.Kind.ENTRIES || kind == ClassProfile.Kind.ITERABLE
            ? JsonValues.asJson(trees.snapshotOf(value, keysToHide))
            : "[hidden: it holds a Redactable]";
      }
    }
    return text;
  }

  void appendGuarded(@Nullable Object value, int depth) {
    try {
      appendValue(value, depth);
    } catch (Throwable fault) {
      out.append(Text.unreadable(fault));
    }
  }

  private void appendValue(@Nullable Object value, int depth) {
    if (value == null || value instanceof String) {
      append(String.valueOf(value));
    } else if (depth > Limits.DEPTH) {
      out.append(SnapshotBuilder.TOO_DEEP);
    } else if (value instanceof Redactable secretive) {
      Object standIn = secretive.redacted(keysToHide);
      boolean isCopy = standIn != null && standIn.getClass() == value.getClass();
      appendValue(
          isCopy ? ownText(requireNonNull(standIn), keysToHide, trees) : standIn, depth + 1);

    } else if (value.getClass().isArray()) {
      appendArray(value, depth);
    } else {
      appendObject(value, ClassProfile.of(value.getClass()).printer(), depth);
    }
  }

  /**
   * Where the JDK would print a container, does as it would, but stops when the message is full.
   */
  private void appendObject(Object value, Class<?> printer, int depth) {
    if (printer == Optional.class && ((Optional<?>) value).isPresent()) {
      out.append("Optional");
      appendAll(List.of(((Optional<?>) value).get()), depth);
    } else if (PRINT_ENTRIES.contains(printer)) {
      appendEntries((Map<?, ?>) value, depth);
    } else if (PRINT_ELEMENTS.contains(printer)) {
      appendAll((Collection<?>) value, depth);
    } else {
      append(ownText(value, keysToHide, trees));
    }
  }

  private void appendArray(Object array, int depth) {
    Set<Object> open = openArrays == null ? new HashSet<>() : openArrays;
    openArrays = open;
    if (open.add(array)) {
      appendAll(Reflection.elementsOf(array), depth);
      open.remove(array);
    } else {
      out.append("[...]");
    }
  }

  private void appendAll(Collection<?> elements, int depth) {
    out.append('[');
    for (Iterator<?> each = elements.iterator(); !isFull() && each.hasNext(); ) {
      appendPart(each.next(), elements, "(this Collection)", depth);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append(']');
  }

  private void appendEntries(Map<?, ?> map, int depth) {
    out.append('{');
    for (var each = map.entrySet().iterator(); !isFull() && each.hasNext(); ) {
      Map.Entry<?, ?> entry = each.next();
      appendPart(entry.getKey(), map, "(this Map)", depth);
      out.append('=');
      appendPart(entry.getValue(), map, "(this Map)", depth);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append('}');
  }

  private void appendPart(@Nullable Object part, Object whole, String ifItself, int depth) {
    appendGuarded(part == whole ? ifItself : part, depth + 1);
  }

  private void append(String text) {
    append(out, text, 0, text.length());
  }

  /** Goes one character past the limit, so that the entry is seen to need cutting. */
  static void append(StringBuilder out, String text, int from, int to) {
    int room = Math.max(0, Limits.ENTRY_BYTES + 1 - out.length());
    out.append(text, from, from + Math.min(to - from, room));
  }

  private boolean isFull() {
    return out.length() > Limits.ENTRY_BYTES;
  }
}
