package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.TopicHierarchy;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.ValueReader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/**
 * A logger's insides.
 *
 * @param logName where the topic is routed, if anywhere
 * @param lazyLabels frozen; they win over the bound ones
 */
public record LoggerState(
    ClientState client,
    String topic,
    @Nullable String scope,
    LevelSwitch.Gate gate,
    @Nullable LogName logName,
    Bindings bindings,
    Pairs<Supplier<?>> lazyLabels) {

  public static LoggerState of(ClientState client, @Nullable String topic) {
    String name = Text.clip(String.valueOf(topic), Limits.NAME_BYTES);
    CaptureSettings settings = client.settings();
    return new LoggerState(
        client,
        name,
        null,
        client.levels().gateFor(name, null),
        TopicHierarchy.nearest(name, settings.logNamesByTopic()::get),
        settings.bindings(),
        Pairs.empty());
  }

  /** Returns one that is under other levels than the client's. */
  public LoggerState under(LevelSwitch.Gate other) {
    return new LoggerState(client, topic, scope, other, logName, bindings, lazyLabels);
  }

  public LoggerState toLog(LogName other) {
    return new LoggerState(client, topic, scope, gate, other, bindings, lazyLabels);
  }

  public LoggerState with(Bindings changed) {
    return new LoggerState(client, topic, scope, gate, logName, changed, lazyLabels);
  }

  public LoggerState withScope(@Nullable String newScope) {
    String name = newScope == null ? null : Text.clip(newScope, Limits.NAME_BYTES);
    return new LoggerState(
        client, topic, name, client.levels().gateFor(topic, name), logName, bindings, lazyLabels);
  }

  public LoggerState withLazyLabel(@Nullable String key, @Nullable Supplier<?> value) {
    Pairs<Supplier<?>> more =
        lazyLabels.with(String.valueOf(key), value == null ? () -> "null" : value);
    return new LoggerState(client, topic, scope, gate, logName, bindings, more.freeze());
  }

  public boolean isEnabled(Severity severity) {
    return gate.mayLog(severity);
  }

  /** Whether the entry would be logged or buffered in this context. */
  public boolean isEnabled(Severity severity, LogContext context) {
    return isEnabled(severity) && (gate.logs(severity, context) || buffers(severity, context));
  }

  /** Whether the context's work keeps such an entry, in case it fails. */
  boolean buffers(Severity severity, LogContext context) {
    WorkScope work = WorkScope.in(context);
    return work != null && work.buffers(severity, client.deliveries());
  }

  /**
   * Returns the logger's own context or, if the settings allow, the subscriber's or the thread's.
   */
  @SuppressWarnings("ReferenceEquality")
  public LogContext contextOf(ContextView subscriberContext) {
    Supplier<LogContext> bound = bindings.context();
    if (bound != null || !client.settings().fillFromContext()) {
      return bound == null ? LogContext.empty() : bound.get();
    }
    LogContext own = LogContext.from(subscriberContext);
    return client
        .tracers()
        .inCurrentSpan(own == LogContext.empty() ? ThreadContext.get() : own, subscriberContext);
  }

  /** Returns the line that called into Sluice, if the settings ask for it. */
  public @Nullable SourceLocation caller() {
    return client.settings().sourceLocation() ? FrameFilter.caller() : null;
  }

  /** Whether an entry is to name that line, be it only for Error Reporting. */
  public boolean needsCaller(Severity severity, @Nullable Throwable cause) {
    return client.settings().sourceLocation()
        || client.settings().reportsByLocation(severity, cause);
  }

  public ValueReader values() {
    return bindings.values();
  }

  /** Returns the labels for one entry. */
  Pairs<String> labels() {
    Pairs<String> labels = bindings.labels();
    for (int i = 0; i < lazyLabels.size(); i++) {
      labels = labels.with(lazyLabels.key(i), JsonValues.asText(snapshot(lazyLabels.value(i))));
    }
    return labels.freeze();
  }

  /** Copies a value, and runs it if it is a supplier. */
  Object snapshot(@Nullable Object value) {
    if (!ValueReader.isLazy(value)) {
      return values().snapshotOf(value);
    }
    ReentryGuard guard = client.settings().supplying();
    int slot = guard.enter();
    if (slot == ReentryGuard.TOO_DEEP) {
      return "[not run: the supplier logs]";
    }
    try {
      return values().supplied(value);
    } finally {
      guard.slots[slot] = null;
    }
  }
}
