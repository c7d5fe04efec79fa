package dev.sluice;

import org.jspecify.annotations.Nullable;

/** Says why {@link EntryBuilder#deliver} or {@link LogClient#flush} did not succeed. */
public final class DeliveryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final LossCause lossCause;

  /** It has no stack trace, which would show only Sluice's own thread. */
  public DeliveryException(LossCause lossCause, String message, @Nullable Throwable cause) {
    super(message, cause, true, false);
    this.lossCause = lossCause;
  }

  public LossCause lossCause() {
    return lossCause;
  }
}
