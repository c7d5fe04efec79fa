package dev.sluice.internal.entry;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A dotted topic belongs to each of its prefixes: {@code db.pool} to {@code db}. */
public final class TopicHierarchy {
  private TopicHierarchy() {}

  /** Returns the first answer for the topic or a prefix, from the longest down. */
  public static <T> @Nullable T nearest(String topic, Function<String, @Nullable T> lookUp) {
    for (int end = topic.length(); end > 0; end = topic.lastIndexOf('.', end - 1)) {
      T found = lookUp.apply(topic.substring(0, end));
      if (found != null) {
        return found;
      }
    }
    return null;
  }
}
