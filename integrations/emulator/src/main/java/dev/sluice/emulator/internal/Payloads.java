package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The parts of a payload that a line of the transcript or of the page shows. */
public final class Payloads {
  private Payloads() {}

  /** Of a message that holds a stack trace, this is the first line. */
  public static String message(LogEntry entry) {
    String message = wholeMessage(entry);
    return hasFrames(message) ? firstLine(message) : message;
  }

  public static Value value(LogEntry entry, String key) {
    return entry.getJsonPayload().getFieldsOrDefault(key, Value.getDefaultInstance());
  }

  /** Returns a field of a JSON payload if it is a string, and otherwise the empty string. */
  public static String text(LogEntry entry, String key) {
    return value(entry, key).getStringValue();
  }

  /**
   * Returns the user's own fields, sorted by key, each in the pieces of {@code key=value}. Pieces
   * at odd indexes were logged, and those around them are punctuation, so that a page can give each
   * its own direction.
   */
  public static List<List<String>> fields(LogEntry entry, Set<String> shownElsewhere) {
    List<List<String>> fields = new ArrayList<>();
    new TreeMap<>(entry.getJsonPayload().getFieldsMap())
        .forEach(
            (key, value) -> {
              if (!hasOwnPlace(entry, key, value) && !shownElsewhere.contains(key)) {
                Pieces pieces = new Pieces();
                pieces.pair(key, value);
                fields.add(pieces.list);
              }
            });
    return fields;
  }

  /** Writes a number as JSON does in a browser, where only extremes have an exponent. */
  public static String number(double number) {
    double size = Math.abs(number);
    return number == 0 || (size >= 1e-6 && size < 1e21)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : String.valueOf(number);
  }

  /** Returns the text as a query spells it. */
  public static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Looks where Error Reporting does, in its order. Returns the empty string if there is none. */
  public static String stackTraceOf(LogEntry entry) {
    String declared = text(entry, "stack_trace");
    return declared.isEmpty()
        ? Stream.of(text(entry, "exception"), wholeMessage(entry))
            .filter(Payloads::hasFrames)
            .findFirst()
            .orElse("")
        : declared;
  }

  /** Returns the index of the line that names the root cause, which is 0 if there is no other. */
  public static int rootCauseIn(List<String> stackTrace) {
    int line = stackTrace.size() - 1;
    while (line > 0 && !stackTrace.get(line).startsWith("Caused by: ")) {
      line--;
    }
    return line;
  }

  public static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }

  /** Never ends between the halves of a surrogate pair. */
  public static String start(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length);
  }

  private static String wholeMessage(LogEntry entry) {
    return entry.hasProtoPayload()
        ? entry.getProtoPayload().getTypeUrl()
        : text(entry, "message") + entry.getTextPayload();
  }

  /** Whether a field has its own place in a line, or is only for Error Reporting. */
  private static boolean hasOwnPlace(LogEntry entry, String key, Value value) {
    return switch (key) {
      case "message", "topic" -> value.hasStringValue();
      case "exception" -> hasFrames(value.getStringValue());
      case "stack_trace", "serviceContext", "@type" -> true;
      case "context" ->
          value.hasStructValue() && entry.getJsonPayload().containsFields("serviceContext");
      default -> false;
    };
  }

  private static boolean hasFrames(String text) {
    return text.contains("\n\tat ") || text.contains("\n    at ");
  }

  /** Always ends with punctuation, which may be empty. */
  private static final class Pieces {
    final List<String> list = new ArrayList<>(List.of(""));

    void pair(String key, Value value) {
      logged(key);
      punctuation("=");
      value(value);
    }

    private void value(Value value) {
      switch (value.getKindCase()) {
        case STRING_VALUE -> {
          punctuation("\"");
          logged(value.getStringValue().replace("\"", "\\\""));
          punctuation("\"");
        }
        case NUMBER_VALUE -> logged(number(value.getNumberValue()));
        case BOOL_VALUE -> logged(String.valueOf(value.getBoolValue()));
        case LIST_VALUE -> {
          punctuation("[");
          String separator = "";
          for (Value item : value.getListValue().getValuesList()) {
            punctuation(separator);
            value(item);
            separator = ", ";
          }
          punctuation("]");
        }
        case STRUCT_VALUE -> {
          punctuation("{");
          String separator = "";
          for (String key : new TreeSet<>(value.getStructValue().getFieldsMap().keySet())) {
            punctuation(separator);
            pair(key, value.getStructValue().getFieldsOrThrow(key));
            separator = ", ";
          }
          punctuation("}");
        }
        case NULL_VALUE, KIND_NOT_SET -> logged("null");
      }
    }

    private void logged(String text) {
      list.add(text);
      list.add("");
    }

    /** An empty piece ends a long run, which nested empty lists would copy again and again. */
    private void punctuation(String text) {
      if (list.get(list.size() - 1).length() > 100) {
        logged("");
      }
      list.set(list.size() - 1, list.get(list.size() - 1) + text);
    }
  }
}
