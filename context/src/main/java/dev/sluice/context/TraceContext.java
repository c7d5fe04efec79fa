package dev.sluice.context;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in a distributed trace. Immutable; ids are lowercase hex and never all zero. */
public final class TraceContext {
  private static final HexFormat HEX = HexFormat.of();
  private static final int TRACE_DIGITS = 32;
  private static final int SPAN_DIGITS = 16;

  /** What W3C Trace Context asks everyone to pass on. */
  private static final int TRACE_STATE_LENGTH = 512;

  /** A comma would mean that a proxy joined a repeated header. */
  private static final Pattern TRACEPARENT =
      Pattern.compile(
          "[ \\t]*(?<version>[0-9a-f]{2})-(?<trace>[0-9a-f]{32})-(?<span>[0-9a-f]{16})"
              + "-(?<flags>[0-9a-f]{2})(?<extension>-[^,]*+)?[ \\t]*");

  private static final Pattern CLOUD_TRACE_CONTEXT =
      Pattern.compile(
          "[ \\t]*(?<trace>[0-9a-fA-F]{32})(?:/(?<span>[0-9]*))?(?:;o=(?<option>[0-9]+))?[ \\t]*");

  private final String traceId;
  private final @Nullable String spanId;
  private final boolean sampled;
  private final @Nullable String traceState;

  private TraceContext(String traceId, @Nullable String spanId, boolean sampled) {
    this(traceId, spanId, sampled, null);
  }

  private TraceContext(
      String traceId, @Nullable String spanId, boolean sampled, @Nullable String traceState) {
    this.traceState = traceState;
    this.traceId = traceId;
    this.spanId = spanId;
    this.sampled = sampled;
  }

  /**
   * Takes ids from elsewhere, such as a tracer's current span.
   *
   * @throws IllegalArgumentException unless the ids are 32 and 16 lowercase hex digits, not all
   *     zero
   */
  public static TraceContext of(String traceId, @Nullable String spanId, boolean sampled) {
    requireId("traceId", traceId, TRACE_DIGITS);
    if (spanId != null) {
      requireId("spanId", spanId, SPAN_DIGITS);
    }
    return new TraceContext(traceId, spanId, sampled);
  }

  /** Starts a trace with a first span. It is not sampled, since no tracer has recorded it. */
  public static TraceContext random() {
    return new TraceContext(randomId() + randomId(), randomId(), false);
  }

  /** Reads a W3C {@code traceparent} header; empty if it is absent or malformed. */
  public static Optional<TraceContext> fromTraceparent(@Nullable String header) {
    Matcher parts = TRACEPARENT.matcher(header == null ? "" : header);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String version = parts.group("version");
    String trace = parts.group("trace");
    String span = parts.group("span");
    boolean extended = parts.group("extension") != null;
    if (version.equals("ff")
        || (version.equals("00") && extended)
        || isZero(trace)
        || isZero(span)) {
      return Optional.empty();
    }
    boolean sampled = (HexFormat.fromHexDigits(parts.group("flags")) & 1) == 1;
    return Optional.of(new TraceContext(trace, span, sampled));
  }

  /**
   * Reads an {@code X-Cloud-Trace-Context} header, {@code TRACE[/SPAN][;o=1]}; empty if it is
   * absent or malformed. A span of zero or beyond 64 bits is left out, and the trace kept.
   */
  public static Optional<TraceContext> fromCloudTraceContext(@Nullable String header) {
    Matcher parts = CLOUD_TRACE_CONTEXT.matcher(header == null ? "" : header);
    if (!parts.matches() || isZero(parts.group("trace"))) {
      return Optional.empty();
    }
    return Optional.of(
        new TraceContext(
            parts.group("trace").toLowerCase(Locale.ROOT),
            decimalSpanToHex(parts.group("span")),
            "1".equals(parts.group("option"))));
  }

  /** Returns 32 hex digits. */
  public String traceId() {
    return traceId;
  }

  /** Returns 16 hex digits, or null when there is no span. */
  public @Nullable String spanId() {
    return spanId;
  }

  public boolean sampled() {
    return sampled;
  }

  /**
   * Returns a copy that holds a W3C {@code tracestate} header, to pass on to other services.
   * Members beyond 512 characters are left out; so is a header that is not printable ASCII.
   */
  public TraceContext withTraceState(@Nullable String header) {
    String state = header == null ? "" : header.strip();
    if (state.length() > TRACE_STATE_LENGTH) {
      state = state.substring(0, Math.max(0, state.lastIndexOf(',', TRACE_STATE_LENGTH))).strip();
    }
    boolean usable =
        !state.isEmpty() && state.chars().allMatch(c -> c == '\t' || (c >= ' ' && c <= '~'));
    return new TraceContext(traceId, spanId, sampled, usable ? state : null);
  }

  public @Nullable String traceState() {
    return traceState;
  }

  /** Writes a version 00 header. The format needs a span, so without one it gets a random one. */
  public String toTraceparent() {
    return "00-"
        + traceId
        + "-"
        + (spanId == null ? randomId() : spanId)
        + (sampled ? "-01" : "-00");
  }

  /** Writes an {@code X-Cloud-Trace-Context} header, in which the span is a decimal number. */
  public String toCloudTraceContext() {
    String span =
        spanId == null ? "" : "/" + Long.toUnsignedString(HexFormat.fromHexDigitsToLong(spanId));
    return traceId + span + (sampled ? ";o=1" : ";o=0");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TraceContext that
        && traceId.equals(that.traceId)
        && Objects.equals(spanId, that.spanId)
        && sampled == that.sampled
        && Objects.equals(traceState, that.traceState);
  }

  @Override
  public int hashCode() {
    return Objects.hash(traceId, spanId, sampled, traceState);
  }

  @Override
  public String toString() {
    return "TraceContext[traceId=" + traceId + ", spanId=" + spanId + ", sampled=" + sampled + "]";
  }

  private static @Nullable String decimalSpanToHex(@Nullable String decimal) {
    if (decimal == null || isZero(decimal)) {
      return null;
    }
    try {
      return HEX.toHexDigits(Long.parseUnsignedLong(decimal));
    } catch (NumberFormatException beyond64Bits) {
      return null;
    }
  }

  /** Not {@code SecureRandom}: that reads a device file, which an event loop must not do. */
  private static String randomId() {
    long bits = ThreadLocalRandom.current().nextLong();
    return HEX.toHexDigits(bits == 0 ? 1 : bits);
  }

  private static void requireId(String name, String id, int digits) {
    boolean valid = id.length() == digits && !isZero(id);
    for (int i = 0; valid && i < digits; i++) {
      char digit = id.charAt(i);
      valid = (digit >= '0' && digit <= '9') || (digit >= 'a' && digit <= 'f');
    }
    if (!valid) {
      throw new IllegalArgumentException(
          name + " must be " + digits + " lowercase hex digits, not all zero, but was: " + id);
    }
  }

  private static boolean isZero(String digits) {
    for (int i = 0; i < digits.length(); i++) {
      if (digits.charAt(i) != '0') {
        return false;
      }
    }
    return true;
  }
}
