package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How to mend a query that was refused.
 *
 * @param word what was likely meant at the place of the fault
 * @param query the whole query with that word
 */
record Hint(String word, String query) {
  /** Of several fields that can be meant, it takes one that some entry has. */
  static @Nullable Hint of(String query, QueryException fault, List<Stored> entries) {
    List<String> words = fault.corrections();
    Optional<String> inUse =
        words.size() < 2
            ? Optional.empty()
            : words.stream().filter(field -> isInUse(field, entries)).findFirst();
    String before = query.substring(0, fault.position());
    return inUse
        .or(() -> words.stream().findFirst())
        .map(word -> new Hint(word, before + word + query.substring(fault.end())))
        .orElse(null);
  }

  private static boolean isInUse(String field, List<Stored> entries) {
    try {
      return entries.stream().map(Stored::entry).anyMatch(Query.parse(field + ":*"));
    } catch (QueryException noField) {
      return false;
    }
  }
}
