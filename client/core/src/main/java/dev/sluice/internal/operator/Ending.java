package dev.sluice.internal.operator;

import java.util.Locale;

/** How a subscription ended. */
public enum Ending {
  COMPLETED("log.onComplete"),
  ERROR("log.onError"),
  CANCELLED("log.onCancel");

  /** The name of the operator that logs it. */
  final String step;

  /** The value of the field {@code outcome}. */
  final String word = name().toLowerCase(Locale.ROOT);

  Ending(String step) {
    this.step = step;
  }
}
