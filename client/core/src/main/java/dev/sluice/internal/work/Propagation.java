package dev.sluice.internal.work;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.scope.WorkScope;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The headers that carry a request's identity from service to service. */
public final class Propagation {
  public static final String REQUEST_ID = "X-Request-Id";
  private static final String TRACEPARENT = "traceparent";
  private static final String TRACESTATE = "tracestate";
  private static final String CLOUD_TRACE_CONTEXT = "X-Cloud-Trace-Context";

  /** It goes back out in headers and into labels, so nothing else is taken. */
  private static final Pattern SAFE_ID = Pattern.compile("[A-Za-z0-9._:=+/@-]{1,128}");

  private Propagation() {}

  /**
   * Returns the context with the trace and request id that the headers give, or with new ones.
   *
   * @param headers gives all the values of a name
   */
  public static LogContext read(LogContext base, Function<String, List<String>> headers) {
    String id = only(headers.apply(REQUEST_ID));
    return base.withTrace(traceOf(headers).orElseGet(TraceContext::random))
        .withRequestId(id != null && SAFE_ID.matcher(id).matches() ? id : newId());
  }

  /** Sets the headers that are not set yet. A tracer's own therefore stay. */
  public static void write(
      LogContext context, Predicate<String> isSet, BiConsumer<String, String> set) {
    WorkScope work = WorkScope.in(context);
    TraceContext trace = (work == null ? context : work.traced(context)).trace();
    if (trace != null && !isSet.test(TRACEPARENT)) {
      boolean ofTracer = work != null && work.hasSpanIn(trace);
      set.accept(
          TRACEPARENT, ofTracer ? trace.toTraceparent() : withNewParent(trace.toTraceparent()));
      if (trace.traceState() != null && !isSet.test(TRACESTATE)) {
        set.accept(TRACESTATE, trace.traceState());
      }
    }
    String id = context.requestId();
    if (id != null && !isSet.test(REQUEST_ID) && SAFE_ID.matcher(id).matches()) {
      set.accept(REQUEST_ID, id);
    }
  }

  /**
   * Each call is an operation of its own, which the callee must be able to tell from the others.
   */
  private static String withNewParent(String traceparent) {
    String[] parts = traceparent.split("-", -1);
    parts[2] = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong() | 1);
    return String.join("-", parts);
  }

  private static Optional<TraceContext> traceOf(Function<String, List<String>> headers) {
    return Optional.ofNullable(only(headers.apply(TRACEPARENT)))
        .flatMap(TraceContext::fromTraceparent)
        .map(trace -> trace.withTraceState(joined(headers.apply(TRACESTATE))))
        .or(
            () ->
                Optional.ofNullable(only(headers.apply(CLOUD_TRACE_CONTEXT)))
                    .flatMap(TraceContext::fromCloudTraceContext));
  }

  private static @Nullable String joined(List<String> values) {
    return values.isEmpty() ? null : String.join(",", values);
  }

  /** A repeated header is ambiguous, and so counts as absent. */
  private static @Nullable String only(List<String> values) {
    return values.size() == 1 ? values.get(0) : null;
  }

  /** Not {@code UUID.randomUUID}, whose entropy source can block an event loop. */
  private static String newId() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(
            (random.nextLong() & ~0xF000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE)
        .toString();
  }
}
