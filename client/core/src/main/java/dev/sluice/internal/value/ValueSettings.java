package dev.sluice.internal.value;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Set;

/**
 * What a logger's values are read with.
 *
 * @param keysToHide what a {@code Redactable} is told
 */
public record ValueSettings(Set<String> keysToHide, ValueMapper mapper) {
  /** For Sluice's own values, which are maps, lists and scalars. */
  public static final ValueSettings PLAIN = new ValueSettings(Set.of(), new NoMapper());

  public ValueSettings hiding(Set<String> keys) {
    return new ValueSettings(keys, mapper);
  }

  private static final class NoMapper implements ValueMapper {
    @Override
    public boolean isCustom() {
      return false;
    }

    @Override
    public void write(Object value, SnapshotBuilder out) throws IOException {
      ValueWalker.walk(value, out);
    }

    @Override
    public void writeMembers(Object owner, Method writer, SnapshotBuilder out) {
      throw new UnsupportedOperationException();
    }
  }
}
