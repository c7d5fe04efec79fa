package dev.sluice.internal.capture;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Topics;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.ValueSettings;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * A logger's insides.
 *
 * @param logName where the topic is routed, if anywhere
 * @param lazyLabels frozen; they win over the bound ones
 */
public record LoggerState(
    Capture capture,
    String topic,
    @Nullable String scope,
    LevelSwitch.Gate gate,
    @Nullable LogName logName,
    Bindings bindings,
    Pairs<Supplier<?>> lazyLabels) {

  public static LoggerState of(Capture capture, @Nullable String topic) {
    String name = Text.clip(String.valueOf(topic), Limits.NAME_BYTES);
    CaptureSettings settings = capture.settings();
    return new LoggerState(
        capture,
        name,
        null,
        capture.levels().gateFor(name, null),
        Topics.nearest(name, settings.logNamesByTopic()::get),
        settings.bindings(),
        Pairs.empty());
  }

  /** Returns one that is under other levels than the client's. */
  public LoggerState under(LevelSwitch.Gate other) {
    return new LoggerState(capture, topic, scope, other, logName, bindings, lazyLabels);
  }

  public LoggerState toLog(LogName other) {
    return new LoggerState(capture, topic, scope, gate, other, bindings, lazyLabels);
  }

  public LoggerState with(Bindings changed) {
    return new LoggerState(capture, topic, scope, gate, logName, changed, lazyLabels);
  }

  public LoggerState withScope(@Nullable String newScope) {
    String name = newScope == null ? null : Text.clip(newScope, Limits.NAME_BYTES);
    return new LoggerState(
        capture, topic, name, capture.levels().gateFor(topic, name), logName, bindings, lazyLabels);
  }

  public LoggerState withLazyLabel(@Nullable String key, @Nullable Supplier<?> value) {
    Pairs<Supplier<?>> more =
        lazyLabels.with(String.valueOf(key), value == null ? () -> "null" : value);
    return new LoggerState(capture, topic, scope, gate, logName, bindings, more.freeze());
  }

  public boolean isEnabled(Severity severity) {
    return gate.mayLog(severity);
  }

  /** Whether the entry would be logged or held in this context. */
  public boolean isEnabled(Severity severity, LogContext context) {
    return isEnabled(severity) && capture.decide(this, severity, context) != LevelDecision.IGNORE;
  }

  public EntryBuilder at(Severity severity) {
    try {
      return isEnabled(severity) ? new Draft(this, severity) : DisabledEntry.INSTANCE;
    } catch (OutOfMemoryError shortage) {
      capture.countFault(severity);
      return DisabledEntry.LOST;
    }
  }

  public EntryBuilder at(Severity severity, LogContext context) {
    return at(severity).context(context);
  }

  /** Starts another framework's line, with these frozen fields. */
  public EntryBuilder lineAt(Severity severity, Pairs<Object> fields) {
    EntryBuilder entry = at(severity);
    if (entry instanceof Draft draft) {
      draft.fields = fields;
    }
    return entry;
  }

  /** Returns the trace that such a line has so far. */
  public static @Nullable TraceContext traceOf(EntryBuilder entry) {
    if (!(entry instanceof Draft draft)) {
      return null;
    }
    if (draft.trace != null) {
      return draft.trace;
    }
    LogContext context =
        draft.context != null ? draft.context : draft.source.contextOf(Context.empty());
    draft.context = context; // It is looked up once.
    RequestScope request = context.attachment(RequestScope.class);
    return (request == null ? context : request.traced(context)).trace();
  }

  /**
   * Logs such a line. Sampling goes by its template.
   *
   * @param arguments scalars for the message, or null if the framework has filled that in
   */
  public static void logLine(
      EntryBuilder entry,
      Instant timestamp,
      @Nullable String template,
      @Nullable String message,
      Object @Nullable [] arguments) {
    if (entry instanceof Draft draft) {
      draft.logLine(timestamp, template, message, arguments);
    }
  }

  /**
   * Returns the logger's own context, or else a subscriber's, as far as the settings allow that.
   */
  public LogContext contextOf(ContextView subscriberContext) {
    Supplier<LogContext> bound = bindings.context();
    return bound == null ? capture.ambient(subscriberContext) : bound.get();
  }

  /** Returns the line that called into Sluice, if the settings ask for it. */
  public @Nullable SourceLocation caller() {
    return capture.settings().sourceLocation() ? Frames.caller() : null;
  }

  /** Likewise for one entry, which may also need it for Error Reporting. */
  @Nullable SourceLocation caller(Severity severity, @Nullable Throwable cause) {
    return needsCaller(severity, cause) ? Frames.caller() : null;
  }

  public boolean needsCaller(Severity severity, @Nullable Throwable cause) {
    return capture.settings().sourceLocation()
        || capture.settings().errorReports().needsLocation(severity, cause);
  }

  public ValueSettings values() {
    return bindings.values();
  }

  /** Returns the labels for one entry. */
  Pairs<String> labels() {
    Pairs<String> labels = bindings.labels();
    for (int i = 0; i < lazyLabels.size(); i++) {
      labels =
          labels.with(
              lazyLabels.key(i),
              JsonValues.asText(capture.snapshot(lazyLabels.value(i), values())));
    }
    return labels.freeze();
  }
}
