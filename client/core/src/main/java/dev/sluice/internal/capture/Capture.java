package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.EmptyValues;
import dev.sluice.internal.value.MessageText;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** Takes a call through level, sampling and enhancers, to the entry that is to be queued. */
final class Capture {
  private Capture() {}

  /** Returns null if there is nothing to send now. A null timestamp stands for now. */
  static @Nullable Entry entryOf(
      Call call,
      String template,
      Object[] arguments,
      @Nullable Instant timestamp,
      ContextView subscriberContext,
      boolean mayBeSampled) {
    LoggerState source = call.source;
    LogContext context = call.context != null ? call.context : source.contextOf(subscriberContext);
    boolean belowLevel = !source.gate().logs(call.severity, context);
    if (belowLevel
        ? !source.buffers(call.severity, context)
        : mayBeSampled && isSampledOut(call, template)) {
      return null;
    }
    WorkScope work = WorkScope.in(context);
    String message = MessageText.format(template, arguments, source.values().printer());
    Entry entry = build(call, message, timestamp, work == null ? context : work.traced(context));
    if (entry == null || work == null) {
      return entry;
    }
    if (belowLevel) {
      work.buffer(entry);
      return null;
    }
    work.note(entry.severity());
    return entry;
  }

  /** Returns null if an enhancer vetoes the entry. */
  private static @Nullable Entry build(
      Call call, String message, @Nullable Instant timestamp, LogContext context) {
    ClientState client = call.source.client();
    Entry entry =
        EntryAssembler.of(call, message, timestamp, context, client.deliveries().nextSequence());
    if (!client.settings().enhancers().isEmpty()) {
      entry = EntryEditor.enhance(entry, call.source, context);
    }
    if (entry != null && client.settings().omitEmptyValues()) {
      entry =
          entry.with(
              entry.message(), Pairs.of(EmptyValues.omitFrom(entry.fields())), entry.labels());
    }
    return entry == null ? null : Fitter.fitToQueue(entry, client.settings().maxEntryWeight());
  }

  /**
   * The entry of a request or of other work never is, or its children would have nothing to nest
   * under.
   */
  private static boolean isSampledOut(Call call, String template) {
    ClientState client = call.source.client();
    Sampler sampler = client.settings().sampler();
    OptionalSettings optional = call.optional;
    if (sampler == null
        || (optional != null && (optional.ofWork || optional.httpRequest != null))) {
      return false;
    }
    String key = optional != null && optional.template != null ? optional.template : template;
    boolean sampledOut = !sampler.admits(call.severity, call.source.topic(), key);
    if (sampledOut) {
      client.deliveries().countSampledOut();
    }
    return sampledOut;
  }
}
