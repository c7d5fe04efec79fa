package dev.sluice.emulator.internal.page;

import java.util.function.Predicate;

/** The entries that a page asks for: those that match its query within its times. */
record Filter(CachedQuery query, TimeRange range) implements Predicate<Stored> {
  @Override
  public boolean test(Stored stored) {
    return range.contains(stored) && query.test(stored);
  }

  /** Such an entry is not shown for the sake of its request, as others that do not match are. */
  boolean excludes(Stored stored) {
    return query.excludes(stored);
  }
}
