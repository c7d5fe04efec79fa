package dev.sluice.context.internal;

import org.jspecify.annotations.Nullable;

/** The headers that a context is sent in. */
public final class HeaderNames {
  public static final String TRACEPARENT = "traceparent";
  public static final String TRACESTATE = "tracestate";
  public static final String REQUEST_ID = "X-Request-Id";

  private static final int LONGEST_ID = 128;

  private HeaderNames() {}

  /** A request id goes into headers and labels, so only a harmless one is taken or sent. */
  public static boolean isSafeId(@Nullable String id) {
    if (id == null || id.isEmpty() || id.length() > LONGEST_ID) {
      return false;
    }
    for (int i = 0; i < id.length(); i++) {
      char next = id.charAt(i);
      if (next > 'z' || !(Character.isLetterOrDigit(next) || "._:=+/@-".indexOf(next) >= 0)) {
        return false;
      }
    }
    return true;
  }
}
