package dev.sluice.internal.level;

import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.Checks;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Chooses a share of all traces by OpenTelemetry's rule of consistent probability sampling, so that
 * services with the same share choose the same ones.
 */
public record TraceShare(double share) {
  public static final TraceShare ALL = new TraceShare(1);

  private static final int RANDOM_BITS = 56;
  private static final int RANDOM_AT = 32 - RANDOM_BITS / 4;
  private static final Pattern EXPLICIT =
      Pattern.compile("(?:^|,)ot=(?:[^,]*;)?rv:([0-9a-f]{14})(?:$|[,;])");

  public static TraceShare of(String setting, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw Checks.refuse(setting, "be a share from 0 to 1, such as 0.05", share);
    }
    return new TraceShare(share);
  }

  public boolean includes(TraceContext trace) {
    return randomnessOf(trace) >= (1L << RANDOM_BITS) - Math.round(Math.scalb(share, RANDOM_BITS));
  }

  private static long randomnessOf(TraceContext trace) {
    Matcher explicit = trace.traceState() == null ? null : EXPLICIT.matcher(trace.traceState());
    if (explicit != null && explicit.find()) {
      return HexFormat.fromHexDigitsToLong(explicit.group(1));
    }
    String id = trace.traceId();
    if (looksRandom(id)) {
      return HexFormat.fromHexDigitsToLong(id, RANDOM_AT, 32);
    }
    long high = Hashes.mix(HexFormat.fromHexDigitsToLong(id, 0, 16));
    return Hashes.mix(high + HexFormat.fromHexDigitsToLong(id, 16, 32)) >>> (64 - RANDOM_BITS);
  }

  /** Counters, times and patterns do not, and about one random id in 80,000. */
  private static boolean looksRandom(String id) {
    int digits = 0;
    for (int i = 0; i < id.length(); i++) {
      digits |= 1 << HexFormat.fromHexDigit(id.charAt(i));
    }
    return Integer.bitCount(digits) > 8
        && !id.contains("0000000")
        && id.indexOf("00000", RANDOM_AT) < 0;
  }
}
