package dev.sluice.internal.value;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a logger's values are read with.
 *
 * @param keysToHide what a {@code Redactable} is told
 * @param mapper without one, a bean is only its text
 */
public record ValueSettings(Set<String> keysToHide, @Nullable ValueMapper mapper) {
  /** For Sluice's own values, which are maps, lists and scalars. */
  public static final ValueSettings PLAIN = new ValueSettings(Set.of(), null);

  public ValueSettings hiding(Set<String> keys) {
    return new ValueSettings(keys, mapper);
  }
}
