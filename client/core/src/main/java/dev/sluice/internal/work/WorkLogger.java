package dev.sluice.internal.work;

import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.scope.EntryBuffer;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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

  @Nullable EntryBuffer newBuffer() {
    return settings.bufferedSeverity == null
        ? null
        : new EntryBuffer(
            client.deliveries(), queueBytes, settings.bufferedSeverity, settings.bufferedEntries);
  }
}
