package dev.sluice.internal.work;

import dev.sluice.EntryBuilder;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;

/** The field {@code error} of the entry that ends a unit of work or a call. */
public final class ErrorField {
  private ErrorField() {}

  public static void put(EntryBuilder entry, Throwable error, UrlMasker masker) {
    String text = Text.of(error);
    entry.field("error", masker.mask(Text.clip(text, Limits.NAME_BYTES)));
    if (!Text.fits(text, Limits.NAME_BYTES)) {
      entry.label(ChangeLabels.TRUNCATED, "true");
    }
  }
}
