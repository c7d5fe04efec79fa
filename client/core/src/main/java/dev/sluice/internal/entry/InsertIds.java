package dev.sluice.internal.entry;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.SecureRandom;

/**
 * Makes insert ids: a random prefix per client, then the entry's sequence number. The width is
 * fixed, so text order is call order; and the id is the same on every attempt.
 */
public final class InsertIds {
  private static final int DIGITS = 13; // 64 bits in base 32.
  public static final int LENGTH = 2 * DIGITS;

  private static final byte[] ALPHABET = "0123456789abcdefghijklmnopqrstuv".getBytes(US_ASCII);

  private final byte[] prefix = new byte[DIGITS];

  /** Reads the system's entropy source, so keep it off the caller's thread. */
  public InsertIds() {
    writeDigits(new SecureRandom().nextLong(), prefix, 0);
  }

  /** Writes {@link #LENGTH} ASCII bytes. */
  public void write(long sequence, byte[] target, int offset) {
    System.arraycopy(prefix, 0, target, offset, DIGITS);
    writeDigits(sequence, target, offset + DIGITS);
  }

  private static void writeDigits(long bits, byte[] target, int offset) {
    for (int i = DIGITS - 1; i >= 0; i--, bits >>>= 5) {
      target[offset + i] = ALPHABET[(int) bits & 31];
    }
  }
}
