package dev.sluice.emulator.internal.page;

/** Epoch milliseconds from {@code from} to just before {@code to}. */
record TimeRange(long from, long to) {
  static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

  boolean contains(Stored stored) {
    return from <= stored.epochMillis() && stored.epochMillis() < to;
  }

  boolean isBounded() {
    return from != ALL.from && to != ALL.to;
  }
}
