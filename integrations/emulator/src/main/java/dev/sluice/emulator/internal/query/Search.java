package dev.sluice.emulator.internal.query;

import com.google.logging.v2.LogEntry;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The function {@code SEARCH}, which finds whole tokens and phrases in text. */
final class Search implements Predicate<LogEntry> {
  /** What separates tokens for BigQuery's log analyzer, to whose rules the service refers. */
  private static final Pattern DELIMITER =
      Pattern.compile(
          "%(?:2520|2526|0a|2[01689bc]|3[abd]|5[bd]|7c)|[\\s\\[\\]<>(){}|!;,'\"*&?+/:=@.$%\\\\_-]");

  private final @Nullable Operand field;
  private final List<Predicate<Object>> terms = new ArrayList<>();

  /** Without a field, it searches the whole entry. */
  Search(@Nullable Operand field, Literal query) {
    this.field = field;
    String[] parts = CaseFolding.fold(query.text()).split("`", -1);
    if (parts.length % 2 == 0) {
      throw query.error("A backtick in this search is never closed");
    }
    for (int i = 0; i < parts.length; i++) {
      boolean isPhrase = i % 2 == 1;
      for (String term : isPhrase ? List.of(parts[i]) : List.of(DELIMITER.split(parts[i], -1))) {
        if (!term.isEmpty()) {
          terms.add(value -> value instanceof String text && has(CaseFolding.fold(text), term));
        }
      }
    }
    if (terms.isEmpty()) {
      throw query.error("This search has no word in it");
    }
  }

  @Override
  public boolean test(LogEntry entry) {
    for (Predicate<Object> term : terms) {
      if (!(field == null
          ? Values.anyWithin(entry, term)
          : field.anyMatch(entry, value -> Values.anyWithin(value, term)))) {
        return false;
      }
    }
    return true;
  }

  /** Says whether the term is in the text, and neither starts nor ends within a token. */
  private static boolean has(String text, String term) {
    int at = text.indexOf(term);
    if (at < 0) {
      return false;
    }
    BitSet boundaries = new BitSet();
    boundaries.set(0);
    boundaries.set(text.length());
    for (Matcher delimiter = DELIMITER.matcher(text); delimiter.find(); ) {
      boundaries.set(delimiter.start());
      boundaries.set(delimiter.end());
    }
    for (; at >= 0; at = text.indexOf(term, at + 1)) {
      if (boundaries.get(at) && boundaries.get(at + term.length())) {
        return true;
      }
    }
    return false;
  }
}
