package dev.sluice.emulator.internal.query;

import com.google.logging.type.LogSeverity;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What is known of an operand before any entry is seen. */
enum Type {
  STRING,
  INT64,
  FLOAT64,
  BOOL,
  TIMESTAMP,
  DURATION,
  SEVERITY,
  OBJECT,
  /** A field of {@code jsonPayload}, whose type each entry chooses. */
  JSON;

  /** Refuses the comparisons for which "no match" might be the wrong answer. */
  void checkComparable(Operator operator, Literal value) {
    if (this == OBJECT) {
      throw value.error("This field is an object; compare one of its fields, or use SEARCH");
    }
    if (operator == Operator.HAS && this != STRING && this != JSON) {
      throw value.error("Only strings have substrings; use = on a field of the type " + this);
    }
    String expected = expectedInPlaceOf(value.text());
    if (expected != null) {
      throw value.error(
          "Expected " + expected, this == SEVERITY ? Corrections.ofSeverity(value) : List.of());
    }
  }

  /** Returns null if the text is a value of this type. */
  private @Nullable String expectedInPlaceOf(String text) {
    return switch (this) {
      case INT64 -> Conversions.toLong(text) != null ? null : "a whole number";
      case FLOAT64 -> Conversions.toDouble(text) != null ? null : "a number";
      case BOOL -> Conversions.toBoolean(text) != null ? null : "true or false";
      case TIMESTAMP ->
          Conversions.toInstant(text) != null
              ? null
              : "a time such as \"2026-01-31T08:30:00Z\" or \"2026-01-31\"";
      case DURATION ->
          Conversions.toDuration(text) != null ? null : "a duration such as \"250ms\" or \"1.5s\"";
      case SEVERITY ->
          Conversions.toSeverity(text) != null
              ? null
              : LogSeverity.getDescriptor().getValues().stream()
                  .map(EnumValueDescriptor::getName)
                  .collect(Collectors.joining(", ", "a severity: ", ""));
      case STRING, OBJECT, JSON -> null;
    };
  }
}
