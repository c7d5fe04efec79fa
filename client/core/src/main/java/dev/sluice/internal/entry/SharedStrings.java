package dev.sluice.internal.entry;

import dev.sluice.internal.value.HeapSizes;
import dev.sluice.internal.value.Text;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Short ASCII strings that have been seen before. Keys and topics are mostly constants, and an
 * entry that refers to one of these keeps no further heap alive. They are held weakly, since
 * redaction has not seen them yet.
 */
final class SharedStrings {
  private static final int SLOTS = 4096;
  private static final int LONGEST = 64;

  /** What a shared string may add to an encoded entry without adding to its weight. */
  private static final int FREE_LENGTH = 12;

  /** A race at worst replaces a string that was just put in. */
  private final AtomicReferenceArray<@Nullable WeakReference<String>> strings =
      new AtomicReferenceArray<>(SLOTS);

  long weightOf(String text) {
    if (text.length() <= LONGEST) {
      int hash = text.hashCode();
      int slot = (hash ^ (hash >>> 12)) & (SLOTS - 1);
      WeakReference<String> known = strings.getPlain(slot);
      if (known != null && known.refersTo(text)) {
        return Math.max(0, text.length() - FREE_LENGTH);
      }
      // Only ASCII has one byte for each character.
      if ((known == null || known.refersTo(null)) && Text.fits(text, text.length())) {
        strings.setRelease(slot, new WeakReference<>(text));
        return Math.max(0, text.length() - FREE_LENGTH);
      }
    }
    return HeapSizes.text(text);
  }
}
