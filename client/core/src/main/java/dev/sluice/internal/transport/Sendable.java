package dev.sluice.internal.transport;

/**
 * Entries that travel in one attempt, as objects or as bytes from the spool.
 *
 * @param <B> the implementing type
 */
public interface Sendable<B> {
  int size();

  /** Returns how much it weighs on the link. */
  long bytes();

  /** Returns the position of its first entry: the number that were queued before it. */
  long firstPosition();

  int bytesOf(int index);

  B part(int from, int to);

  /**
   * If it was joined from parts that must not share a rejection, returns where to halve it; else 0.
   */
  default int middle() {
    return 0;
  }

  Attempt sendOn(Transport transport);
}
