package dev.sluice.internal.bridge;

import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.value.Text;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the keys of one line that tell Google's agents its trace. */
final class GoogleKeys {
  private static final String PREFIX = "logging.googleapis.com/";
  private static final String TRACE = PREFIX + "trace";
  private static final String SPAN = PREFIX + "spanId";
  private static final String SAMPLED = PREFIX + "trace_sampled";

  private static final Pattern TRACE_ID =
      Pattern.compile("(?:projects/[^/]*/traces/)?(?!0+$)([0-9a-f]{32}|[0-9a-f]{16})");
  private static final Pattern SPAN_ID = Pattern.compile("(?!0+$)[0-9a-f]{16}");

  private @Nullable Map<String, String> values;

  /** Returns false for any other key. */
  boolean take(@Nullable String key, @Nullable Object value) {
    if (!TRACE.equals(key) && !SPAN.equals(key) && !SAMPLED.equals(key)) {
      return false;
    }
    values = values == null ? new LinkedHashMap<>() : values;
    values.put(key, Text.of(value));
    return true;
  }

  /**
   * Returns the trace that the keys give, or null. What cannot be used goes to the last argument.
   *
   * @param current gives the trace that the line would have without them
   */
  @Nullable TraceContext trace(
      Supplier<@Nullable TraceContext> current, BiConsumer<String, String> unused) {
    if (values == null) {
      return null;
    }
    TraceContext base = current.get();
    Matcher given = TRACE_ID.matcher(plain(values.get(TRACE)));
    if (given.matches()) {
      String id = "0".repeat(32 - given.group(1).length()) + given.group(1);
      base = base != null && base.traceId().equals(id) ? base : TraceContext.of(id, null, false);
      values.remove(TRACE);
    }
    TraceContext trace = null;
    if (base != null && !values.containsKey(TRACE)) {
      boolean hasSpan = SPAN_ID.matcher(plain(values.get(SPAN))).matches();
      String sampled = values.remove(SAMPLED);
      trace =
          TraceContext.of(
              base.traceId(),
              hasSpan ? plain(values.remove(SPAN)) : base.spanId(),
              sampled == null ? base.sampled() : SettingParser.isYes(sampled));
    }
    values.forEach(unused);
    return trace;
  }

  private static String plain(@Nullable String value) {
    return value == null ? "" : value.strip().toLowerCase(Locale.ROOT);
  }
}
