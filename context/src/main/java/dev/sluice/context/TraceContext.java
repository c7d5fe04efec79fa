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

  // The positions in a traceparent: version, trace, span and flags, with a dash between.
  private static final int TRACE_AT = 3;
  private static final int SPAN_AT = TRACE_AT + TRACE_DIGITS + 1;
  private static final int FLAGS_AT = SPAN_AT + SPAN_DIGITS + 1;
  private static final int TRACEPARENT_LENGTH = FLAGS_AT + 2;

  private static final Pattern CLOUD_TRACE_CONTEXT =
      Pattern.compile(
          "[ \\t]*(?<trace>[0-9a-fA-F]{32})(?:/(?<span>[0-9]*))?(?:;o=(?<option>[0-9]+))?[ \\t]*");

  private final String traceId;
  private final @Nullable String spanId;
  private final boolean sampled;

  /** The flag by which a caller says that its trace id is random. It is only passed on. */
  private final boolean randomId;

  private final @Nullable String traceState;

  private TraceContext(String traceId, @Nullable String spanId, boolean sampled) {
    this(traceId, spanId, sampled, false, null);
  }

  private TraceContext(
      String traceId,
      @Nullable String spanId,
      boolean sampled,
      boolean randomId,
      @Nullable String traceState) {
    this.randomId = randomId;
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
    String text = header == null ? "" : withoutPadding(header);
    if (text.length() < TRACEPARENT_LENGTH || text.startsWith("ff")) {
      return Optional.empty();
    }
    for (int i = 0; i < TRACEPARENT_LENGTH; i++) {
      boolean dash = i == TRACE_AT - 1 || i == SPAN_AT - 1 || i == FLAGS_AT - 1;
      if (dash ? text.charAt(i) != '-' : !isHexDigit(text.charAt(i))) {
        return Optional.empty();
      }
    }
    // Later versions may append fields. A comma would mean that a proxy joined a repeated header.
    boolean endsWell =
        text.length() == TRACEPARENT_LENGTH
            || (!text.startsWith("00")
                && text.charAt(TRACEPARENT_LENGTH) == '-'
                && text.indexOf(',') < 0);
    String trace = text.substring(TRACE_AT, TRACE_AT + TRACE_DIGITS);
    String span = text.substring(SPAN_AT, SPAN_AT + SPAN_DIGITS);
    if (!endsWell || isZero(trace) || isZero(span)) {
      return Optional.empty();
    }
    int flags = HexFormat.fromHexDigit(text.charAt(FLAGS_AT + 1));
    return Optional.of(new TraceContext(trace, span, (flags & 1) != 0, (flags & 2) != 0, null));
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
   * Members beyond 512 characters are left out; so are repeated keys, and a header that breaks the
   * grammar.
   */
  public TraceContext withTraceState(@Nullable String header) {
    String state = header == null ? null : TraceStates.normalise(header);
    return state == null && traceState == null
        ? this
        : new TraceContext(traceId, spanId, sampled, randomId, state);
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
        + "-0"
        + ((sampled ? 1 : 0) | (randomId ? 2 : 0));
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
      valid = isHexDigit(id.charAt(i));
    }
    if (!valid) {
      throw new IllegalArgumentException(
          name + " must be " + digits + " lowercase hex digits, not all zero, but was: " + id);
    }
  }

  private static boolean isHexDigit(char digit) {
    return (digit >= '0' && digit <= '9') || (digit >= 'a' && digit <= 'f');
  }

  /** HTTP allows only spaces and tabs around a value. */
  private static String withoutPadding(String header) {
    int start = 0;
    int end = header.length();
    while (start < end && " \t".indexOf(header.charAt(start)) >= 0) {
      start++;
    }
    while (start < end && " \t".indexOf(header.charAt(end - 1)) >= 0) {
      end--;
    }
    return header.substring(start, end);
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
