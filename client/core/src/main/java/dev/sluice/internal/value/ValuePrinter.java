package dev.sluice.internal.value;

import dev.sluice.redact.Redactable;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Prints a value as its own text, with a stand-in for each {@link Redactable}, up to the limit.
 *
 * @param keysToHide what a {@code Redactable} is told
 * @param treeReader makes a JSON tree's snapshot; it is handed in, since it prints values in turn
 */
public record ValuePrinter(
    Set<String> keysToHide, BiFunction<ValuePrinter, Object, Object> treeReader) {
  private static final Set<Class<?>> PRINT_ENTRIES =
      Set.of(AbstractMap.class, ConcurrentHashMap.class);
  private static final Set<Class<?>> PRINT_ELEMENTS =
      Set.of(AbstractCollection.class, CopyOnWriteArrayList.class);

  /** Bounds the characters that are compared when stand-ins are put into a text. */
  private static final long MOST_WORK = 20_000_000;

  public String print(@Nullable Object value) {
    if (Values.isSnapshot(value)) {
      return Text.of(value);
    }
    StringBuilder out = new StringBuilder();
    appendValue(out, value, new ArrayList<>());
    return out.toString();
  }

  /** Calls the object's {@code toString}, and replaces the text of each Redactable inside it. */
  String ownText(Object value) {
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
        text = text.replace(each.getKey(), print(each.getValue()));
      } else if (text.contains("{\"") && JsonReader.isValid(text)) {
        // A tree prints what it holds as JSON, in which a Redactable's text cannot be found.
        ClassProfile.Kind kind = ClassProfile.of(value.getClass()).kind();
        return kind == ClassProfile.Kind.ENTRIES || kind == ClassProfile.Kind.ITERABLE
            ? JsonValues.asJson(treeReader.apply(this, value))
            : "[hidden: it holds a Redactable]";
      }
    }
    return text;
  }

  /** The path holds the values that this one is inside, the innermost last. */
  void appendValue(StringBuilder out, @Nullable Object value, List<Object> path) {
    if (value == null || Values.isSnapshot(value)) {
      append(out, String.valueOf(value));
    } else if (value.getClass().isArray() && path.stream().anyMatch(value::equals)) {
      out.append("[...]");
    } else if (path.size() > Limits.DEPTH) {
      out.append(SnapshotBuilder.TOO_DEEP);
    } else {
      path.add(value);
      try {
        appendObject(out, value, path);
      } catch (Throwable fault) {
        out.append(Text.unreadable(fault));
      }
      path.remove(path.size() - 1);
    }
  }

  /**
   * Where the JDK would print a container, does as it would, but stops when the message is full.
   */
  private void appendObject(StringBuilder out, Object value, List<Object> path) {
    Class<?> printer = ClassProfile.of(value.getClass()).printer();
    if (value instanceof Redactable secretive) {
      Object standIn = secretive.redacted(keysToHide);
      appendValue(
          out,
          standIn != null && standIn.getClass() == value.getClass() ? ownText(standIn) : standIn,
          path);
    } else if (value.getClass().isArray()) {
      appendAll(out, Reflection.elementsOf(value), path);
    } else if (value instanceof Optional<?> optional && optional.isPresent()) {
      appendAll(out.append("Optional"), List.of(optional.get()), path);
    } else if (PRINT_ENTRIES.contains(printer)) {
      appendEntries(out, (Map<?, ?>) value, path);
    } else if (PRINT_ELEMENTS.contains(printer)) {
      appendAll(out, (Iterable<?>) value, path);
    } else {
      append(out, ownText(value));
    }
  }

  private void appendAll(StringBuilder out, Iterable<?> elements, List<Object> path) {
    out.append('[');
    for (var each = elements.iterator(); !isFull(out) && each.hasNext(); ) {
      Object element = each.next();
      appendValue(out, element == elements ? "(this Collection)" : element, path);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append(']');
  }

  private void appendEntries(StringBuilder out, Map<?, ?> map, List<Object> path) {
    out.append('{');
    for (var each = map.entrySet().iterator(); !isFull(out) && each.hasNext(); ) {
      Map.Entry<?, ?> entry = each.next();
      appendValue(out, entry.getKey() == map ? "(this Map)" : entry.getKey(), path);
      appendValue(out.append('='), entry.getValue() == map ? "(this Map)" : entry.getValue(), path);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append('}');
  }

  /** Goes one character past the limit, so that the entry is seen to need cutting. */
  static void append(StringBuilder out, String text, int from, int to) {
    int room = Math.max(0, Limits.ENTRY_BYTES + 1 - out.length());
    out.append(text, from, from + Math.min(to - from, room));
  }

  static void append(StringBuilder out, String text) {
    append(out, text, 0, text.length());
  }

  private static boolean isFull(StringBuilder out) {
    return out.length() > Limits.ENTRY_BYTES;
  }
}
