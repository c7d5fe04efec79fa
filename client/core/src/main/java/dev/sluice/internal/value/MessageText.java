package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills the {@code {}} placeholders of a message by SLF4J's rules, within an entry's limit. */
public final class MessageText {
  private static final Set<Class<?>> PRINT_ENTRIES =
      Set.of(AbstractMap.class, ConcurrentHashMap.class);
  private static final Set<Class<?>> PRINT_ELEMENTS =
      Set.of(AbstractCollection.class, CopyOnWriteArrayList.class);

  private final StringBuilder out;
  private final Set<String> keysToHide;

  /** The arrays that are being printed, of which one may hold itself. */
  private @Nullable Set<Object> openArrays;

  private MessageText(StringBuilder out, Set<String> keysToHide) {
    this.out = out;
    this.keysToHide = keysToHide;
  }

  /** Whether each argument is immutable, and printed alike by every framework. */
  public static boolean areScalars(@Nullable Object[] arguments) {
    for (Object argument : arguments) {
      if (!(argument instanceof String
          || argument instanceof Integer
          || argument instanceof Long
          || argument instanceof Boolean
          || argument instanceof Double)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Prints the arguments now, so that later changes do not show; suppliers stay as they are. If all
   * are scalars, it returns the array itself.
   */
  @SuppressWarnings("NullAway") // Null is no scalar.
  public static Object[] snapshot(@Nullable Object[] arguments, Set<String> keysToHide) {
    if (areScalars(arguments)) {
      return arguments;
    }
    Object[] printed = new Object[arguments.length];
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      printed[i] =
          Snapshots.isLazy(argument) ? requireNonNull(argument) : print(argument, keysToHide);
    }
    return printed;
  }

  public static String format(String template, Object[] arguments, Set<String> keysToHide) {
    if (arguments.length == 0) {
      return template;
    }
    long length = template.length();
    for (Object argument : arguments) {
      length += argument instanceof String text ? text.length() - 2 : 8;
    }
    return fill(
        new StringBuilder((int) Math.max(0, Math.min(length, Limits.ENTRY_BYTES))),
        template,
        arguments,
        keysToHide);
  }

  /** Returns the value's own text, with a stand-in for each {@link Redactable}. */
  public static String print(@Nullable Object value, Set<String> keysToHide) {
    if (value instanceof String text) {
      return text;
    }
    if (Values.isSnapshot(value)) {
      return Text.of(value);
    }
    MessageText printer = new MessageText(new StringBuilder(), keysToHide);
    printer.appendGuarded(value, 0);
    return printer.out.toString();
  }

  private static String fill(
      StringBuilder out, String template, Object[] arguments, Set<String> keysToHide) {
    int from = 0;
    for (int used = 0; used < arguments.length && out.length() <= Limits.ENTRY_BYTES; ) {
      int at = template.indexOf("{}", from);
      if (at < 0) {
        break;
      }
      boolean backslash = at > from && template.charAt(at - 1) == '\\';
      boolean escaped = backslash && !(at - 1 > from && template.charAt(at - 2) == '\\');
      append(out, template, from, backslash ? at - 1 : at);
      if (escaped) {
        out.append("{}");
      } else {
        appendArgument(out, arguments[used++], keysToHide);
      }
      from = at + 2;
    }
    append(out, template, from, template.length());
    return out.toString();
  }

  private static void appendArgument(StringBuilder out, Object argument, Set<String> keysToHide) {
    if (argument instanceof String text) {
      append(out, text, 0, text.length());
    } else if (argument instanceof Integer || argument instanceof Long) {
      out.append(((Number) argument).longValue());
    } else {
      new MessageText(out, keysToHide).appendSupplied(argument);
    }
  }

  private void appendSupplied(Object argument) {
    try {
      appendValue(Snapshots.isLazy(argument) ? ((Supplier<?>) argument).get() : argument, 0);
    } catch (Throwable fault) {
      out.append(Text.unreadable(fault));
    }
  }

  private void appendGuarded(@Nullable Object value, int depth) {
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
          isCopy ? RedactableSearch.print(requireNonNull(standIn), keysToHide) : standIn,
          depth + 1);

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
      append(RedactableSearch.print(value, keysToHide));
    }
  }

  private void appendArray(Object array, int depth) {
    Set<Object> open = openArrays == null ? new HashSet<>() : openArrays;
    openArrays = open;
    if (open.add(array)) {
      appendAll(ValueWalker.elementsOf(array), depth);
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
  private static void append(StringBuilder out, String text, int from, int to) {
    int room = Math.max(0, Limits.ENTRY_BYTES + 1 - out.length());
    out.append(text, from, from + Math.min(to - from, room));
  }

  private boolean isFull() {
    return out.length() > Limits.ENTRY_BYTES;
  }
}
