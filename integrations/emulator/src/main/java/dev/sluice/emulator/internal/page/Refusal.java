package dev.sluice.emulator.internal.page;

/** A request that gets an HTTP error, with a message for the person who made it. */
final class Refusal extends RuntimeException {
  private final int status;

  Refusal(int status, String message) {
    super(message);
    this.status = status;
  }

  int status() {
    return status;
  }
}
