package dev.sluice.internal.operator;

import java.util.Locale;

/** How a subscription ended. */
public enum Ending {
  COMPLETED,
  ERROR,
  CANCELLED;

  /** The value of the field {@code outcome}. */
  final String word = name().toLowerCase(Locale.ROOT);
}
