package dev.sluice.emulator.internal.query;

/** Says why a filter was refused. The message leaves the place to {@link #position}. */
public final class QueryException extends IllegalArgumentException {
  private final int position;

  QueryException(int position, String message) {
    super(message);
    this.position = position;
  }

  /** Returns the zero-based index of the fault in the filter, or its length if it ends early. */
  public int position() {
    return position;
  }

  /** Returns the message with the place, counted from one as a person would. */
  public String describe() {
    return "Invalid filter at character " + (position + 1) + ": " + getMessage();
  }
}
