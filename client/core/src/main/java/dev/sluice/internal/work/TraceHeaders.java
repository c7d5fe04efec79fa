package dev.sluice.internal.work;

import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.HeaderNames;
import java.util.Base64;
import java.util.HexFormat;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a trace among the headers of any carrier. The lookup joins a repeated header with commas. A
 * malformed header counts as absent, and the next one is tried.
 */
public final class TraceHeaders {
  private static final Pattern B3 =
      Pattern.compile(
          "([0-9a-f]{16})?([0-9a-f]{16})-([0-9a-f]{16})(?:-([01d]))?(?:-[0-9a-f]{16})?");

  // The positions in grpc-trace-bin. The byte before each is its tag: 0, 1 and 2.
  private static final int TRACE_AT = 2;
  private static final int SPAN_AT = 19;
  private static final int FLAGS_AT = 28;

  private TraceHeaders() {}

  /** Returns the trace of the last hop or, without one, that of the message's producer. */
  public static @Nullable TraceContext read(Function<String, @Nullable String> headers) {
    TraceContext trace = w3c(headers, HeaderNames.TRACEPARENT, HeaderNames.TRACESTATE);
    trace = trace != null ? trace : cloudTrace(headers.apply("X-Cloud-Trace-Context"));
    trace = trace != null ? trace : b3(first(headers.apply("b3")));
    trace = trace != null ? trace : b3(b3InOne(headers));
    trace = trace != null ? trace : grpcBinary(headers.apply("grpc-trace-bin"));
    return trace != null ? trace : ofProducer(headers);
  }

  /**
   * Reads the forms of Pub/Sub and of CloudEvents. Over HTTP each has a dash for its underscore.
   */
  public static @Nullable TraceContext ofProducer(Function<String, @Nullable String> headers) {
    TraceContext trace = w3c(headers, "googclient_traceparent", "googclient_tracestate");
    trace = trace != null ? trace : w3c(headers, "googclient-traceparent", "googclient-tracestate");
    trace = trace != null ? trace : w3c(headers, "ce_traceparent", "ce_tracestate");
    return trace != null ? trace : w3c(headers, "ce-traceparent", "ce-tracestate");
  }

  private static @Nullable TraceContext w3c(
      Function<String, @Nullable String> headers, String parent, String state) {
    TraceContext trace = TraceContext.fromTraceparent(headers.apply(parent)).orElse(null);
    return trace == null ? null : trace.withTraceState(headers.apply(state));
  }

  private static @Nullable TraceContext cloudTrace(@Nullable String header) {
    return header == null ? null : TraceContext.fromCloudTraceContext(header).orElse(null);
  }

  private static @Nullable TraceContext b3(@Nullable String header) {
    Matcher parts = header == null ? null : B3.matcher(header);
    if (parts == null || !parts.matches()) {
      return null;
    }
    String high = parts.group(1) == null ? "0".repeat(16) : parts.group(1);
    boolean sampled = parts.group(4) != null && !parts.group(4).equals("0");
    return of(high + parts.group(2), parts.group(3), sampled);
  }

  private static @Nullable String b3InOne(Function<String, @Nullable String> headers) {
    String trace = first(headers.apply("X-B3-TraceId"));
    if (trace == null) {
      return null;
    }
    String state = first(headers.apply("X-B3-Sampled"));
    boolean sampled =
        "1".equals(state) || "true".equals(state) || "1".equals(first(headers.apply("X-B3-Flags")));
    return trace + "-" + first(headers.apply("X-B3-SpanId")) + (sampled ? "-1" : "-0");
  }

  /** The value is in base64, as on the wire. */
  private static @Nullable TraceContext grpcBinary(@Nullable String header) {
    if (header == null) {
      return null;
    }
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(header.strip());
    } catch (IllegalArgumentException malformed) {
      return null;
    }
    if (bytes.length < FLAGS_AT - 1
        || bytes[0] != 0
        || bytes[TRACE_AT - 1] != 0
        || bytes[SPAN_AT - 1] != 1) {
      return null;
    }
    return of(
        HexFormat.of().formatHex(bytes, TRACE_AT, SPAN_AT - 1),
        HexFormat.of().formatHex(bytes, SPAN_AT, FLAGS_AT - 1),
        bytes.length > FLAGS_AT && bytes[FLAGS_AT - 1] == 2 && (bytes[FLAGS_AT] & 1) != 0);
  }

  /** Returns null for an id that is all zero. */
  private static @Nullable TraceContext of(String trace, String span, boolean sampled) {
    return TraceContext.fromTraceparent("00-" + trace + "-" + span + (sampled ? "-01" : "-00"))
        .orElse(null);
  }

  /** In B3 the first of a repeated header wins. */
  private static @Nullable String first(@Nullable String values) {
    return values == null ? null : values.split(",", 2)[0].strip();
  }
}
