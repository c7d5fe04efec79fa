package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import java.util.List;
import java.util.function.Predicate;

/** A filter in the Logging query language. Immutable and thread-safe. */
public final class Query implements Predicate<LogEntry> {
  private static final int MOST_CHARACTERS = 20_000;

  private final String filter;
  private final Predicate<LogEntry> condition;
  private final Predicate<LogEntry> negations;

  private Query(String filter, List<Predicate<LogEntry>> conditions) {
    this.filter = filter;
    this.condition = Parser.shortCircuit(conditions, false);
    this.negations =
        Parser.shortCircuit(conditions.stream().filter(Parser::isNegation).toList(), false);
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

  /** Whether one of the filter's own terms, such as {@code -a} in {@code b -a}, rules it out. */
  public boolean excludes(LogEntry entry) {
    return !negations.test(entry);
  }

  @Override
  public String toString() {
    return filter;
  }
}
