package dev.sluice.emulator.internal.query;

import java.util.List;

/** Says why a filter was refused. The message leaves the place to {@link #position}. */
public final class QueryException extends IllegalArgumentException {
  private final int position;
  private final int end;
  private final transient List<String> corrections;

  QueryException(int position, String message) {
    this(position, position, message, List.of());
  }

  QueryException(int position, int end, String message, List<String> corrections) {
    super(message);
    this.position = position;
    this.end = end;
    this.corrections = corrections;
  }

  /** Returns what may have been meant from the position to {@link #end}, likeliest first. */
  public List<String> corrections() {
    return corrections;
  }

  public int end() {
    return end;
  }

  /** Returns the zero-based index of the fault in the filter, or its length if it ends early. */
  public int position() {
    return position;
  }

  /** Returns the message with the place, counted from one as a person would. */
  public String describe() {
    String hint = corrections.isEmpty() ? "" : ". Did you mean " + corrections.get(0) + "?";
    return "Invalid filter at character " + (position + 1) + ": " + getMessage() + hint;
  }
}
