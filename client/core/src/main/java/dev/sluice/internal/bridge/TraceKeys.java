package dev.sluice.internal.bridge;

import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.value.Text;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the keys of one line that name a trace, so that they become the entry's own. */
final class TraceKeys {
  // What Google's agents read.
  private static final String PREFIX = "logging.googleapis.com/";
  private static final String TRACE = PREFIX + "trace";
  private static final String SPAN = PREFIX + "spanId";
  private static final String SAMPLED = PREFIX + "trace_sampled";

  private static final Pattern TRACE_ID =
      Pattern.compile("(?:projects/[^/]*/traces/)?(?!0+$)([0-9a-f]{32}|[0-9a-f]{16})");
  private static final Pattern SPAN_ID = Pattern.compile("(?!0+$)[0-9a-f]{16}");

  // What a tracer puts in the MDC: Micrometer's and Brave's names, and then OpenTelemetry's.
  private static final Set<String> OF_TRACERS =
      Set.of("traceId", "spanId", "trace_id", "span_id", "trace_flags");

  private Pairs<String> google = Pairs.empty();
  private Pairs<String> tracer = Pairs.empty();

  /** Returns false for any other key. */
  boolean takeGoogles(String key, @Nullable Object value) {
    boolean taken = TRACE.equals(key) || SPAN.equals(key) || SAMPLED.equals(key);
    google = taken ? google.with(key, Text.of(value)) : google;
    return taken;
  }

  /** Returns false for any other key. */
  boolean takeTracers(String key, @Nullable Object value) {
    boolean taken = value instanceof String && OF_TRACERS.contains(key);
    tracer = taken ? tracer.with(key, (String) value) : tracer;
    return taken;
  }

  /**
   * Gives the entry the trace that the keys name. Those of Google's that cannot be used become
   * fields.
   *
   * @param mayFill whether an entry without a trace takes OpenTelemetry's
   * @param mdc gets those of a tracer's keys that say something else than the entry's trace
   */
  void applyTo(Draft entry, boolean mayFill, BiConsumer<String, String> mdc) {
    if (!google.isEmpty()) {
      applyGoogles(entry);
    }
    if (tracer.isEmpty()) {
      return;
    }
    TraceContext own = entry.currentTrace();
    if (own == null && mayFill && tracer.containsKey("trace_flags")) {
      String ids = tracer.get("trace_id") + "-" + tracer.get("span_id");
      own =
          TraceContext.fromTraceparent("00-" + ids + "-" + tracer.get("trace_flags")).orElse(null);
      entry.trace(own);
    }
    for (int i = 0; i < tracer.size(); i++) {
      if (own == null || !repeats(own, tracer.key(i), tracer.value(i))) {
        mdc.accept(tracer.key(i), tracer.value(i));
      }
    }
  }

  private void applyGoogles(Draft entry) {
    Map<String, String> unused = new LinkedHashMap<>(google);
    TraceContext base = entry.currentTrace();
    Matcher given = TRACE_ID.matcher(plain(unused.get(TRACE)));
    if (given.matches()) {
      String id = "0".repeat(32 - given.group(1).length()) + given.group(1);
      base = base != null && base.traceId().equals(id) ? base : TraceContext.of(id, null, false);
      unused.remove(TRACE);
    }
    if (base != null && !unused.containsKey(TRACE)) {
      boolean hasSpan = SPAN_ID.matcher(plain(unused.get(SPAN))).matches();
      String span = hasSpan ? plain(unused.remove(SPAN)) : base.spanId();
      String flag = unused.remove(SAMPLED);
      boolean sampled = flag == null ? base.sampled() : SettingParser.isYes(flag);
      entry.trace(TraceContext.of(base.traceId(), span, sampled));
    }
    unused.forEach(entry::field);
  }

  private boolean repeats(TraceContext own, String key, String value) {
    return switch (key) {
      case "trace_flags" -> own.traceId().equals(tracer.get("trace_id"));
      case "spanId", "span_id" -> value.equals(own.spanId());
      default -> value.equals(own.traceId()) || own.traceId().equals("0".repeat(16) + value);
    };
  }

  private static String plain(@Nullable String value) {
    return value == null ? "" : value.strip().toLowerCase(Locale.ROOT);
  }
}
