package dev.sluice.internal.transport;

import org.jspecify.annotations.Nullable;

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

  /** Returns the first entries, up to the one that reaches this many bytes. */
  B head(long wantedBytes);

  B after(B head);

  /** If it was joined from parts that must not share a rejection, returns about half of them. */
  default @Nullable B firstHalf() {
    return null;
  }

  Attempt sendOn(Transport transport);
}
