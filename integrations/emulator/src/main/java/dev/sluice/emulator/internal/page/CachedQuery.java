package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.query.Query;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Predicate;

/** A query that tests each entry once, since a live page repeats it for every new entry. */
final class CachedQuery implements Predicate<Stored> {
  private final Query query;

  /** A slot holds the id of an entry that matches, or the negated id of one that does not. */
  private final AtomicLongArray verdicts;

  CachedQuery(Query query, int capacity) {
    this.query = query;
    this.verdicts = new AtomicLongArray(capacity);
  }

  @Override
  public boolean test(Stored stored) {
    int slot = (int) (stored.id() % verdicts.length());
    long verdict = verdicts.get(slot);
    if (Math.abs(verdict) != stored.id()) {
      verdict = query.test(stored.entry()) ? stored.id() : -stored.id();
      verdicts.set(slot, verdict);
    }
    return verdict > 0;
  }

  boolean excludes(Stored stored) {
    return !test(stored) && query.excludes(stored.entry());
  }
}
