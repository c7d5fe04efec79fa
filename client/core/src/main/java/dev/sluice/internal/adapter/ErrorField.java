package dev.sluice.internal.adapter;

import dev.sluice.EntryBuilder;
import dev.sluice.internal.entry.Marks;
import dev.sluice.internal.request.Secrets;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;

/** The field {@code error} of a request's or a call's entry. */
final class ErrorField {
  private ErrorField() {}

  static void put(EntryBuilder entry, Throwable error, Secrets secrets) {
    String text = Text.of(error);
    entry.field("error", secrets.mask(Text.clip(text, Limits.NAME_BYTES)));
    if (!Text.fits(text, Limits.NAME_BYTES)) {
      entry.label(Marks.TRUNCATED, "true");
    }
  }
}
