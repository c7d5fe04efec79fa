package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.EmptyValues;
import dev.sluice.internal.value.MessageText;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
final class Capture {
  private Capture() {}

  /** The timestamp is null for now. */
  static void log(Call call, String template, Object[] arguments, @Nullable Instant timestamp) {
    Entry entry;
    try {
      entry = entryOf(call, template, arguments, timestamp, Context.empty(), true);
    } catch (Throwable fault) {
      call.countFault();
      return;
    }
    if (entry != null) {
      call.source.client().deliveries().offer(entry);
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  static Mono<Void> write(
      Call call, String template, Object[] arguments, ContextView subscriberContext) {
    Entry entry = null;
    try {
      entry = entryOf(call, template, arguments, null, subscriberContext, true);
    } catch (Throwable fault) {
      call.countFault();
    }
    return entry == null ? Mono.empty() : call.source.client().deliveries().write(entry);
  }

  /** Acts at once, like {@link #write}. */
  static Mono<Void> deliver(
      Call call, String template, Object[] arguments, ContextView subscriberContext) {
    Entry entry;
    try {
      entry = entryOf(call, template, arguments, null, subscriberContext, false);
    } catch (Throwable fault) {
      call.countFault();
      return DropErrors.fault();
    }
    return entry == null ? Mono.empty() : call.source.client().deliveries().deliver(entry);
  }

  /** Returns null if there is nothing to send now. */
  private static @Nullable Entry entryOf(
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
    String message = MessageText.format(template, arguments, source.values().keysToHide());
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
        Assembly.of(call, message, timestamp, context, client.deliveries().nextSequence());
    if (!client.settings().enhancers().isEmpty()) {
      entry = EntryEditor.enhance(entry, call.source, context);
    }
    if (entry != null && client.settings().omitEmptyValues()) {
      entry =
          entry.with(
              entry.message(), Pairs.of(EmptyValues.omitFrom(entry.fields())), entry.labels());
    }
    return entry == null ? null : Fitter.fit(entry, client.maxEntryBytes, client.maxEntryWeight);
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
