package dev.sluice.internal.capture;

/** What becomes of a call, given its severity and its context. */
enum LevelDecision {
  LOG,
  /** Below the level, but its request keeps it in case of a failure. */
  HOLD,
  IGNORE
}
