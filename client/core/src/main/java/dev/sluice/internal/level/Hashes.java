package dev.sluice.internal.level;

/** Spreads bits evenly. Services must agree on the result for a trace, so it never changes. */
final class Hashes {
  private Hashes() {}

  /** The last step of SplitMix64. */
  static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
