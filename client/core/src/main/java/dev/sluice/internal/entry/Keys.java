package dev.sluice.internal.entry;

import java.util.function.Predicate;

/** The keys of a JSON payload that are Sluice's, and what becomes of a user's key that is taken. */
public final class Keys {
  public static final String MESSAGE = "message";
  public static final String TOPIC = "topic";
  public static final String SCOPE = "scope";
  public static final String STACK_TRACE = "stack_trace";

  private Keys() {}

  /** Returns the key, with as many underscores after it as make it free. */
  public static String unused(String key, Predicate<String> taken) {
    String candidate = key;
    while (taken.test(candidate)) {
      candidate += "_";
    }
    return candidate;
  }

  /** Whether every JSON payload has it. */
  public static boolean isReserved(String key) {
    return key.equals(MESSAGE) || key.equals(TOPIC);
  }
}
