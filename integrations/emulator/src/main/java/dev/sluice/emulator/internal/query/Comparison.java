package dev.sluice.emulator.internal.query;

import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.NullValue;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Compares values with a literal, which is converted to each type in advance. Where the conversion
 * failed, so does the comparison, even {@code !=}.
 */
final class Comparison implements Predicate<Object> {
  private final Operator operator;
  private final boolean isNull;
  private final String folded;
  private final @Nullable Long integer;
  private final @Nullable Double number;
  private final @Nullable Boolean bool;
  private final @Nullable Long severity;
  private final @Nullable Instant time;
  private final @Nullable Duration duration;

  Comparison(Operator operator, Literal literal) {
    String text = literal.text();
    this.operator = operator;
    this.isNull = literal.isWord("NULL_VALUE");
    this.folded = CaseFolding.fold(text);
    this.integer = Conversions.toLong(text);
    this.number = Conversions.toDouble(text);
    this.bool = Conversions.toBoolean(text);
    this.severity = Conversions.toSeverity(text);
    this.time = Conversions.toInstant(text);
    this.duration = Conversions.toDuration(text);
  }

  @Override
  public boolean test(Object value) {
    if (isNull) {
      return value instanceof NullValue ? operator.holdsFor(0) : operator == Operator.NOT_EQUAL;
    } else if (value instanceof String text) {
      return testFolded(CaseFolding.fold(text));
    } else if (value instanceof Double found) {
      return number != null && testNumber(found, number);
    } else if (value instanceof Long found) {
      return holds(found, integer);
    } else if (value instanceof Boolean found) {
      return holds(found, bool);
    } else if (value instanceof EnumValueDescriptor found) {
      return holds((long) found.getNumber(), severity);
    } else if (value instanceof Instant found) {
      return holds(found, time);
    }
    return value instanceof Duration found && holds(found, duration);
  }

  private boolean testFolded(String text) {
    return switch (operator) {
      case HAS -> text.contains(folded);
      case EQUAL -> text.equals(folded);
      case NOT_EQUAL -> !text.equals(folded);
      default ->
          operator.holdsFor(
              Arrays.compare(text.codePoints().toArray(), folded.codePoints().toArray()));
    };
  }

  /** NaN equals itself, so that it can be found, but has no order. Both zeros are equal. */
  private boolean testNumber(double found, double wanted) {
    if (Double.isNaN(found) != Double.isNaN(wanted)) {
      return operator == Operator.NOT_EQUAL;
    }
    return operator.holdsFor(found == wanted ? 0 : Double.compare(found, wanted));
  }

  private <T extends Comparable<T>> boolean holds(T found, @Nullable T wanted) {
    return wanted != null && operator.holdsFor(found.compareTo(wanted));
  }
}
