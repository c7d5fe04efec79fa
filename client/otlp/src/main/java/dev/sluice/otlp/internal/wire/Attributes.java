package dev.sluice.otlp.internal.wire;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Keys;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A list of attributes that is being made. It leaves out what is unknown, and repeats no key. */
final class Attributes {
  final Pairs<Object> pairs = Pairs.withCapacity(24);

  /** Adds a value, unless it is null, empty, zero or false. */
  @CanIgnoreReturnValue
  Attributes known(String key, @Nullable Object value) {
    boolean unknown =
        value == null
            || value.equals("")
            || value.equals(false)
            || (value instanceof Number number && number.doubleValue() == 0);
    if (!unknown) {
      pairs.with(key, value);
    }
    return this;
  }

  /**
   * Adds a pair of the user's. If its key is taken or empty, it gets underscores.
   *
   * @param coming the keys that may be still to come, and which it must not take from them
   */
  void given(String key, Object value, Predicate<String> coming) {
    boolean free = !key.isEmpty() && !pairs.containsKey(key);
    pairs.with(free ? key : Keys.unused(key + "_", coming.or(pairs::containsKey)), value);
  }
}
