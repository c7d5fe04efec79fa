package dev.sluice;

/** How much an entry matters, from least to most. These are Cloud Logging's, plus TRACE. */
public enum Severity {
  /** Finer than DEBUG for the level check; sent as DEBUG. */
  TRACE,
  DEBUG,
  INFO,
  NOTICE,
  WARNING,
  ERROR,
  CRITICAL,
  ALERT,
  EMERGENCY;

  public boolean isAtLeast(Severity other) {
    return compareTo(other) >= 0;
  }
}
