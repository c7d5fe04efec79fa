package dev.sluice.internal.value;

import static dev.sluice.internal.value.ValuePrinter.append;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fills the {@code {}} placeholders of a message by SLF4J's rules, within an entry's limit. */
public final class MessageText {
  private MessageText() {}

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
  public static Object[] snapshot(@Nullable Object[] arguments, ValuePrinter printer) {
    if (areScalars(arguments)) {
      return arguments;
    }
    Object[] printed = new Object[arguments.length];
    for (int i = 0; i < arguments.length; i++) {
      Object argument = arguments[i];
      printed[i] =
          ValueReader.isLazy(argument) ? requireNonNull(argument) : printer.print(argument);
    }
    return printed;
  }

  public static String format(String template, @Nullable Object[] arguments, ValuePrinter printer) {
    if (arguments.length == 0) {
      return template;
    }
    long length = template.length();
    for (Object argument : arguments) {
      length += argument instanceof String text ? text.length() - 2 : 8;
    }
    StringBuilder out = new StringBuilder((int) Math.max(0, Math.min(length, Limits.ENTRY_BYTES)));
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
        appendArgument(out, arguments[used++], printer);
      }
      from = at + 2;
    }
    append(out, template, from, template.length());
    return out.toString();
  }

  private static void appendArgument(
      StringBuilder out, @Nullable Object argument, ValuePrinter printer) {
    if (argument instanceof String text) {
      append(out, text);
    } else if (argument instanceof Integer || argument instanceof Long) {
      out.append(((Number) argument).longValue());
    } else {
      try {
        Object value =
            argument instanceof Supplier<?> lazy && ValueReader.isLazy(lazy)
                ? lazy.get()
                : argument;
        printer.appendValue(out, value, new ArrayList<>());
      } catch (Throwable fault) {
        out.append(Text.unreadable(fault));
      }
    }
  }
}
