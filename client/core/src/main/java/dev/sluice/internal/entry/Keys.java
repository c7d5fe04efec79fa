package dev.sluice.internal.entry;

import java.util.function.Predicate;

/** Keeps a user's value whose key is taken. */
public final class Keys {
  private Keys() {}

  /** Returns the key, with as many underscores after it as make it free. */
  public static String unused(String key, Predicate<String> taken) {
    String candidate = key;
    while (taken.test(candidate)) {
      candidate += "_";
    }
    return candidate;
  }
}
