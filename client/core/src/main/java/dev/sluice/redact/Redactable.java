package dev.sluice.redact;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A type that says how it may be logged. Wherever a value of it stands in a field or a message
 * argument, the result is logged in its place. If the method throws, only a mark is.
 */
@FunctionalInterface
public interface Redactable {
  /** Returns a stand-in, such as a map, a text, or a copy with its secrets blanked. */
  @Nullable Object redacted();

  /** Override this to learn the keys that the logger {@linkplain Redaction#keys hides}. */
  default @Nullable Object redacted(Set<String> keysToHide) {
    return redacted();
  }
}
