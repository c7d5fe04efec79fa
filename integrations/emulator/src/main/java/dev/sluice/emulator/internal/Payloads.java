package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The parts of a payload that a line of the transcript or of the page shows. */
public final class Payloads {
  /** Payload fields that have their own place in a line, or are for Error Reporting. */
  private static final Set<String> NOT_LISTED =
      Set.of("message", "topic", "stack_trace", "serviceContext", "context", "@type");

  private Payloads() {}

  public static String message(LogEntry entry) {
    return entry.hasProtoPayload()
        ? entry.getProtoPayload().getTypeUrl()
        : text(entry, "message") + entry.getTextPayload();
  }

  /** Returns a field of a JSON payload if it is a string, and otherwise the empty string. */
  public static String text(LogEntry entry, String key) {
    return entry
        .getJsonPayload()
        .getFieldsOrDefault(key, Value.getDefaultInstance())
        .getStringValue();
  }

  /** Returns the user's own fields as text, sorted by key. */
  public static Map<String, String> fields(LogEntry entry) {
    Map<String, String> fields = new TreeMap<>();
    entry
        .getJsonPayload()
        .getFieldsMap()
        .forEach(
            (key, value) -> {
              if (!NOT_LISTED.contains(key)) {
                fields.put(key, render(value));
              }
            });
    return fields;
  }

  private static String render(Value value) {
    return switch (value.getKindCase()) {
      case STRING_VALUE -> '"' + value.getStringValue().replace("\"", "\\\"") + '"';
      case NUMBER_VALUE -> String.valueOf(value.getNumberValue()).replaceFirst("\\.0$", "");
      case BOOL_VALUE -> String.valueOf(value.getBoolValue());
      case LIST_VALUE ->
          value.getListValue().getValuesList().stream().map(Payloads::render).toList().toString();
      case STRUCT_VALUE -> {
        Map<String, String> fields = new TreeMap<>();
        value
            .getStructValue()
            .getFieldsMap()
            .forEach((key, field) -> fields.put(key, render(field)));
        yield fields.toString();
      }
      case NULL_VALUE, KIND_NOT_SET -> "null";
    };
  }

  /** Looks where Error Reporting does, in its order. Returns the empty string if there is none. */
  public static String stackTraceOf(LogEntry entry) {
    String declared = text(entry, "stack_trace");
    return declared.isEmpty()
        ? Stream.of(text(entry, "exception"), message(entry))
            .filter(Payloads::hasFrames)
            .findFirst()
            .orElse("")
        : declared;
  }

  public static boolean hasFrames(String text) {
    return text.contains("\n\tat ") || text.contains("\n    at ");
  }

  /** Never ends between the halves of a surrogate pair. */
  public static String start(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length);
  }
}
