package dev.sluice.emulator.internal.query;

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
    if (this == TIMESTAMP && Conversions.toInstant(value.text()) == null) {
      throw value.error("Expected a time such as \"2026-01-31T08:30:00Z\" or \"2026-01-31\"");
    }
  }
}
