package dev.sluice.internal.config;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.value.Text;
import java.time.Duration;

/** Checks on settings, whose errors name the setting and the value. */
public final class Checks {
  private Checks() {}

  public static Duration positive(String setting, Duration value) {
    if (requireNonNull(value, setting).isNegative() || value.isZero()) {
      throw refuse(setting, "be positive", value);
    }
    return value;
  }

  public static Duration notNegative(String setting, Duration value) {
    if (requireNonNull(value, setting).isNegative()) {
      throw refuse(setting, "not be negative", value);
    }
    return value;
  }

  public static void within(String setting, long value, long least, long most) {
    if (value < least || value > most) {
      throw refuse(setting, "be from " + least + " to " + most, value);
    }
  }

  public static IllegalArgumentException refuse(String setting, String rule, Object value) {
    return new IllegalArgumentException(
        setting + " must " + rule + ", but was \"" + Text.printable(value.toString()) + "\"");
  }
}
