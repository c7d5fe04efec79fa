package dev.sluice;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An entry, as formats, sinks and enhancers see it. Not for users to implement. */
public interface EntryView {
  Severity severity();

  Instant timestamp();

  String topic();

  /** Returns the message with its arguments filled in; empty for a protobuf payload. */
  String message();

  /**
   * Returns the payload's other fields, unmodifiable. Values are null, {@code String}, {@code
   * Boolean}, {@code Long}, {@code Double}, and lists and maps of those. A cause is the text {@code
   * stack_trace}.
   */
  Map<String, @Nullable Object> fields();

  Map<String, String> labels();

  @Nullable TraceContext trace();

  @Nullable HttpRequestInfo httpRequest();

  @Nullable Operation operation();

  @Nullable SourceLocation sourceLocation();

  /** Returns the id of the entry's log, or null for the client's own. */
  @Nullable String logName();
}
