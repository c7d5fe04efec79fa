package dev.sluice.internal.work;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.scope.EntryBuffer;
import dev.sluice.internal.scope.SamplingBuffer;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What all units of one kind of work share: their client, their settings and their loggers. */
public final class WorkLogger {
  final ClientState client;
  final WorkSettings settings;

  /** For ordinary entries about the work. */
  final LoggerState children;

  /** For the entry that those nest under, which must be in another log. */
  final LoggerState parents;

  private final long queueBytes;
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  public WorkLogger(ClientState client, WorkSettings settings, String topic) {
    this.client = client;
    this.settings = settings;
    this.children = LoggerState.of(client, topic).under(client.levels().gateForRequests(topic));
    this.parents =
        children.toLog(new LogName(null, LogName.requireId("logName", settings.logName)));
    this.queueBytes = client.deliveries().smallestQueueBytes();
    if (settings.bufferedSeverity != null) {
      client.levels().letContextsAskFor(settings.bufferedSeverity);
    }
  }

  /** Tells the operator one of a few constant messages, the first time. */
  public void reportOnce(String message) {
    if (reported.add(message)) {
      client.deliveries().report(message);
    }
  }

  /** Adds the labels that the settings take from headers. */
  public LogContext withHeaderLabels(LogContext given, Function<String, @Nullable String> headers) {
    LogContext context = given;
    for (int i = 0; i < settings.headerLabels.size(); i++) {
      String value = headers.apply(settings.headerLabels.value(i));
      if (value != null) {
        context = withLabel(context, settings.headerLabels.key(i), settings.masker.mask(value));
      }
    }
    return context;
  }

  private static LogContext withLabel(LogContext context, String key, String value) {
    return Text.fits(value, Limits.NAME_BYTES)
        ? context.withLabel(key, value)
        : context
            .withLabel(key, Text.clip(value, Limits.NAME_BYTES))
            .withLabel(ChangeLabels.TRUNCATED, "true");
  }

  boolean samples() {
    return settings.successfulShare.share() < 1;
  }

  @Nullable SamplingBuffer newSample() {
    if (!samples()) {
      return null;
    }
    long slow = settings.slowAfter == null ? Nanos.NEVER : Nanos.of(settings.slowAfter);
    return new SamplingBuffer(
        client.deliveries(),
        queueBytes,
        settings.successfulShare,
        Math.min(slow, Nanos.of(settings.inProgressAfter)),
        client.undecided());
  }

  @Nullable EntryBuffer newBuffer() {
    return settings.bufferedSeverity == null
        ? null
        : new EntryBuffer(
            client.deliveries(), queueBytes, settings.bufferedSeverity, settings.bufferedEntries);
  }
}
