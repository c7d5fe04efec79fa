package dev.sluice.internal.value;

import java.util.Arrays;

/** The service's limits, and ours that follow from them. All sizes are UTF-8 bytes. */
public final class Limits {
  /** The service refuses entries above about 256 KiB; the rest is for names, ids and framing. */
  public static final int ENTRY_BYTES = 250_000;

  public static final int LABELS = 64;
  public static final int KEY_BYTES = 512;
  public static final int LABEL_VALUE_BYTES = 64 * 1024;
  public static final int FIELDS = 1024;

  /** A protobuf parser gives up near 33 object levels, and then the whole request fails. */
  public static final int DEPTH = 20;

  /** For a URL or a referer. */
  public static final int URL_BYTES = 8192;

  /** For other metadata, such as a topic, a user agent or an operation id. */
  public static final int NAME_BYTES = 1024;

  private Limits() {}

  /** Returns the largest cap under which all the sizes together fit the room. */
  static long fairShare(long[] sizes, long room) {
    Arrays.sort(sizes);
    for (int i = 0; i < sizes.length; i++) {
      long share = room / (sizes.length - i);
      if (sizes[i] > share) {
        return share;
      }
      room -= sizes[i];
    }
    return Long.MAX_VALUE;
  }
}
