package dev.sluice.internal.value;

import dev.sluice.redact.Redactable;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills the {@code {}} placeholders of a message by SLF4J's rules, within an entry's limit. */
public final class Messages {
  private final StringBuilder out = new StringBuilder();
  private final Set<String> keysToHide;

  private Messages(Set<String> keysToHide) {
    this.keysToHide = keysToHide;
  }

  /** Prints the arguments now, so that later changes do not show; suppliers stay as they are. */
  public static Object[] snapshot(@Nullable Object[] arguments, Set<String> keysToHide) {
    Object[] printed = new Object[arguments.length];
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      printed[i] = argument instanceof Supplier<?> ? argument : print(argument, keysToHide);
    }
    return printed;
  }

  public static String format(String template, Object[] arguments, Set<String> keysToHide) {
    return arguments.length == 0 ? template : new Messages(keysToHide).fill(template, arguments);
  }

  private String fill(String template, Object[] arguments) {
    int from = 0;
    for (int used = 0; used < arguments.length && !isFull(); ) {
      int at = template.indexOf("{}", from);
      if (at < 0) {
        break;
      }
      boolean backslash = at > from && template.charAt(at - 1) == '\\';
      boolean escaped = backslash && !(at - 1 > from && template.charAt(at - 2) == '\\');
      append(template, from, backslash ? at - 1 : at);
      if (escaped) {
        out.append("{}");
      } else {
        appendGuarded(arguments[used++], 0);
      }
      from = at + 2;
    }
    append(template, from, template.length());
    return out.toString();
  }

  private static String print(@Nullable Object value, Set<String> keysToHide) {
    if (value instanceof String text) {
      return text;
    }
    if (value instanceof Number || value instanceof Boolean) {
      return Text.of(value);
    }
    Messages printer = new Messages(keysToHide);
    printer.appendGuarded(value, 0);
    return printer.out.toString();
  }

  private void appendGuarded(@Nullable Object value, int depth) {
    try {
      appendValue(value, depth);
    } catch (Throwable fault) {
      out.append(Text.unreadable(fault));
    }
  }

  /** Prints containers as their {@code toString} would, but stops when the message is full. */
  private void appendValue(@Nullable Object value, int depth) {
    if (value instanceof String text) {
      append(text, 0, text.length());
    } else if (depth > Limits.DEPTH) {
      out.append("[too deep]");
    } else if (value instanceof Redactable secretive) {
      Object standIn = secretive.redacted(keysToHide);
      boolean isCopy = standIn != null && standIn.getClass() == value.getClass();
      appendValue(isCopy ? Text.of(standIn) : standIn, depth + 1);
    } else if (value instanceof Optional<?> optional && optional.isPresent()) {
      out.append("Optional");
      appendAll('[', List.of(optional.get()), ']', depth);
    } else if (value instanceof Supplier<?> supplier) {
      appendValue(supplier.get(), depth + 1);
    } else if (value instanceof Map<?, ?> map) {
      appendAll('{', map.entrySet(), '}', depth);
    } else if (value instanceof Map.Entry<?, ?> entry) {
      appendGuarded(entry.getKey(), depth);
      out.append('=');
      appendGuarded(entry.getValue(), depth + 1);
    } else if (value instanceof Collection<?> collection) {
      appendAll('[', collection, ']', depth);
    } else if (value != null && value.getClass().isArray()) {
      appendAll('[', Snapshots.elementsOf(value), ']', depth);
    } else {
      CharSequence text = value instanceof CharSequence chars ? chars : Text.of(value);
      append(text, 0, text.length());
    }
  }

  private void appendAll(char opening, Collection<?> elements, char closing, int depth) {
    out.append(opening);
    for (Iterator<?> each = elements.iterator(); !isFull() && each.hasNext(); ) {
      appendGuarded(each.next(), depth + 1);
      out.append(each.hasNext() ? ", " : "");
    }
    out.append(closing);
  }

  /** Goes one character past the limit, so that the entry is seen to need cutting. */
  private void append(CharSequence text, int from, int to) {
    int room = Math.max(0, Limits.ENTRY_BYTES + 1 - out.length());
    out.append(text, from, from + Math.min(to - from, room));
  }

  private boolean isFull() {
    return out.length() > Limits.ENTRY_BYTES;
  }
}
