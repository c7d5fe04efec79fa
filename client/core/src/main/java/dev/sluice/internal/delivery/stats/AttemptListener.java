package dev.sluice.internal.delivery.stats;

/** Hears, on the writer thread, of each attempt to send a batch. It must not block. */
public interface AttemptListener {
  void onAttempt(int entries, long nanos, boolean stored);
}
