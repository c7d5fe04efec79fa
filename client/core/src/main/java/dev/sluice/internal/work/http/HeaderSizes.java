package dev.sluice.internal.work.http;

import java.util.Iterator;
import java.util.Map;

/**
 * Measures a message's head as HTTP/1.1 would send it, since {@code httpRequest} counts that too.
 */
public final class HeaderSizes {
  /** A status line with a short reason, and the empty line after the headers. */
  public static final int STATUS_LINE = "HTTP/1.1 200 OK\r\n\r\n".length();

  /** What a request line has beside method and target, and the empty line. */
  static final int REQUEST_LINE = "  HTTP/1.1\r\n\r\n".length();

  private HeaderSizes() {}

  public static long of(CharSequence name, CharSequence value) {
    return (long) name.length() + value.length() + ": \r\n".length();
  }

  public static long of(
      Iterator<? extends Map.Entry<? extends CharSequence, ? extends CharSequence>> headers) {
    long bytes = 0;
    while (headers.hasNext()) {
      Map.Entry<? extends CharSequence, ? extends CharSequence> header = headers.next();
      bytes += of(header.getKey(), header.getValue());
    }
    return bytes;
  }
}
