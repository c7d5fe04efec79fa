package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import java.util.function.Predicate;

/** A filter in the Logging query language. Immutable and thread-safe. */
public final class Query implements Predicate<LogEntry> {
  private static final int MOST_CHARACTERS = 20_000;

  private final String filter;
  private final Predicate<LogEntry> condition;

  private Query(String filter, Predicate<LogEntry> condition) {
    this.filter = filter;
    this.condition = condition;
  }

  /**
   * Parses a filter. One without terms matches every entry.
   *
   * @throws QueryException if the filter is wrong, or uses something that the emulator lacks
   */
  public static Query parse(String filter) {
    if (filter.codePointCount(0, filter.length()) > MOST_CHARACTERS) {
      throw new QueryException(
          filter.offsetByCodePoints(0, MOST_CHARACTERS),
          "A filter holds at most " + MOST_CHARACTERS + " characters");
    }
    return new Query(filter, new Parser(filter).filter());
  }

  @Override
  public boolean test(LogEntry entry) {
    return condition.test(entry);
  }

  @Override
  public String toString() {
    return filter;
  }
}
