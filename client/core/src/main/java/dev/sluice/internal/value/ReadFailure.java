package dev.sluice.internal.value;

/** Carries a checked exception to the guard that writes a mark in the value's place. */
public final class ReadFailure extends RuntimeException {
  public ReadFailure(Exception cause) {
    super(null, cause, false, false);
  }
}
