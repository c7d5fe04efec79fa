package dev.sluice.internal.bridge;

import dev.sluice.EntryBuilder;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a line's extras become parts of an entry.
 *
 * @param mdcLabels the keys that become labels, whatever {@code mdc} says
 */
record LineMapping(Mdc mdc, Set<String> mdcLabels, boolean callerData) {
  enum Mdc {
    FIELDS,
    LABELS,
    NONE
  }

  void putMdc(EntryBuilder entry, String key, @Nullable Object value, ArgumentReader arguments) {
    if (mdc == Mdc.LABELS || mdcLabels.contains(key)) {
      entry.label(key, arguments.text(value));
    } else if (mdc == Mdc.FIELDS) {
      entry.field(key, arguments.inert(value));
    }
  }
}
