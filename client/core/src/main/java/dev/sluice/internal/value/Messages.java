package dev.sluice.internal.value;

import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills the {@code {}} placeholders of a message by SLF4J's rules, within an entry's limit. */
public final class Messages {
  private Messages() {}

  /** Prints the arguments now, so that later changes do not show; suppliers stay as they are. */
  public static Object[] snapshot(@Nullable Object[] arguments) {
    Object[] printed = new Object[arguments.length];
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      printed[i] = argument instanceof Supplier<?> ? argument : print(argument);
    }
    return printed;
  }

  public static String format(String template, Object[] arguments) {
    if (arguments.length == 0) {
      return template;
    }
    StringBuilder out = new StringBuilder();
    int from = 0;
    for (int used = 0; used < arguments.length && !isFull(out); ) {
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
        appendGuarded(out, arguments[used++], 0);
      }
      from = at + 2;
    }
    append(out, template, from, template.length());
    return out.toString();
  }

  private static String print(@Nullable Object value) {
    if (value instanceof String text) {
      return text;
    }
    if (value instanceof Number || value instanceof Boolean) {
      return Text.of(value);
    }
    StringBuilder out = new StringBuilder();
    appendGuarded(out, value, 0);
    return out.toString();
  }

  private static void appendGuarded(StringBuilder out, @Nullable Object value, int depth) {
    try {
      appendValue(out, value, depth);
    } catch (Throwable fault) {
      out.append(Text.unreadable(fault));
    }
  }

  /** Prints containers as their {@code toString} would, but stops when the message is full. */
  private static void appendValue(StringBuilder out, @Nullable Object value, int depth) {
    if (value instanceof String text) {
      append(out, text, 0, text.length());
    } else if (depth > Limits.DEPTH) {
      out.append("[too deep]");
    } else if (value instanceof Supplier<?> supplier) {
      appendValue(out, supplier.get(), depth + 1);
    } else if (value instanceof Map<?, ?> map) {
      appendAll(out, '{', map.entrySet(), '}', depth);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      appendGuarded(out, entry.getKey(), depth);
      appendGuarded(out.append('='), entry.getValue(), depth + 1);
    } else if (value instanceof Collection<?> collection) {
      appendAll(out, '[', collection, ']', depth);
    } else if (value != null && value.getClass().isArray()) {
      appendAll(out, '[', Snapshots.elementsOf(value), ']', depth);
    } else {
      CharSequence text = value instanceof CharSequence chars ? chars : Text.of(value);
      append(out, text, 0, text.length());
    }
  }

  private static void appendAll(
      StringBuilder out, char opening, Collection<?> elements, char closing, int depth) {
    out.append(opening);
    for (Iterator<?> each = elements.iterator(); !isFull(out) && each.hasNext(); ) {
      appendGuarded(out, each.next(), depth + 1);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append(closing);
  }

  /** Goes one character past the limit, so that the entry is seen to need cutting. */
  private static void append(StringBuilder out, CharSequence text, int from, int to) {
    int room = Math.max(0, Limits.ENTRY_BYTES + 1 - out.length());
    out.append(text, from, from + Math.min(to - from, room));
  }

  private static boolean isFull(StringBuilder out) {
    return out.length() > Limits.ENTRY_BYTES;
  }
}
