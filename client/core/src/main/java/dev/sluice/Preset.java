package dev.sluice;

/** A set of defaults. Whatever the environment or the code sets wins over it. */
public enum Preset {
  /** DEBUG and up, with source locations, in the console format, flushed every 20 ms. */
  DEVELOPMENT,

  /** INFO and up as Google JSON. Of each message, the first 100 a second, then one in 100. */
  PRODUCTION
}
