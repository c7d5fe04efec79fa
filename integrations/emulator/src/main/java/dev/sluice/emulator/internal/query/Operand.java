package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The left side of a comparison. In one entry it has no value, one, or those of an array. */
interface Operand {
  Type type();

  /** Tests its values, which have the classes that {@link Values} lists. */
  boolean anyMatch(LogEntry entry, Predicate<Object> test);

  /** Says whether the entry has it, other than by default. */
  default boolean isPresent(LogEntry entry) {
    return anyMatch(entry, value -> true);
  }

  /** Refuses it unless it can have one of these types. */
  default void require(int position, String user, Type... types) {
    if (type() != Type.JSON && !List.of(types).contains(type())) {
      throw new QueryException(position, user + " cannot take a field of the type " + type());
    }
  }

  /** Returns an operand with converted values, and without those that convert to null. */
  default Operand map(Type type, Function<Object, @Nullable Object> conversion) {
    Operand source = this;
    return new Operand() {
      @Override
      public Type type() {
        return type;
      }

      @Override
      public boolean anyMatch(LogEntry entry, Predicate<Object> test) {
        return source.anyMatch(
            entry,
            value -> {
              Object converted = conversion.apply(value);
              return converted != null && test.test(converted);
            });
      }
    };
  }
}
