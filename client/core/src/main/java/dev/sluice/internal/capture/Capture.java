package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.value.EmptyValues;
import dev.sluice.internal.value.Messages;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.ValueSettings;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
public final class Capture {
  private final DeliveryGroup deliveries;
  private final LevelSwitch levels;
  private final CaptureSettings settings;
  private final long maxEntryBytes;
  private final long maxEntryWeight;
  private final ReentryGuard enhancing = new ReentryGuard(1);

  /** A supplier may log an entry that has a supplier of its own, and there it ends. */
  private final ReentryGuard supplying = new ReentryGuard(2);

  private final ContextSources contextSources = new ContextSources();

  public Capture(DeliveryGroup deliveries, LevelSwitch levels, CaptureSettings settings) {
    this.deliveries = deliveries;
    this.levels = levels;
    this.settings = settings;
    this.maxEntryWeight = deliveries.smallestQueueBytes();
    this.maxEntryBytes = Fitter.maxBytes(maxEntryWeight);
  }

  public DeliveryGroup deliveries() {
    return deliveries;
  }

  public LevelSwitch levels() {
    return levels;
  }

  public CaptureSettings settings() {
    return settings;
  }

  public ContextSources contextSources() {
    return contextSources;
  }

  /** Leaves a fifth of the entry for its other parts. */
  long maxProtoBytes() {
    return maxEntryBytes * 4 / 5;
  }

  /** Returns the context of a call that names none. */
  LogContext ambient(ContextView subscriberContext) {
    return settings.fillFromContext()
        ? contextSources.resolve(subscriberContext)
        : LogContext.empty();
  }

  /** Returns the context of a call that is made with this one in hand. */
  public LogContext explicit(ContextView context) {
    return contextSources.inCurrentSpan(LogContext.from(context), context);
  }

  LevelDecision decide(LoggerState source, Severity severity, LogContext context) {
    if (source.gate().logs(severity, context)) {
      return LevelDecision.LOG;
    }
    RequestScope request = context.attachment(RequestScope.class);
    return request != null && request.holds(severity, deliveries)
        ? LevelDecision.HOLD
        : LevelDecision.IGNORE;
  }

  /** Copies a value, and runs it if it is a supplier. */
  Object snapshot(@Nullable Object value, ValueSettings values) {
    if (!Snapshots.isLazy(value)) {
      return Snapshots.of(value, values);
    }
    int slot = supplying.enter();
    if (slot == ReentryGuard.TOO_DEEP) {
      return "[not run: the supplier logs]";
    }
    try {
      return Snapshots.supplied(value, values);
    } finally {
      supplying.slots[slot] = null;
    }
  }

  /**
   * Counts an entry that was lost to an {@code Error} or to a fault of ours. It needs no memory.
   */
  public void countFault(Severity severity) {
    deliveries.countFault(severity);
  }

  /** The timestamp is null for now. */
  void log(Call call, String template, Object[] arguments, @Nullable Instant timestamp) {
    Entry entry;
    try {
      entry = entryOf(call, template, arguments, timestamp, Context.empty(), settings.sampler());
    } catch (Throwable fault) {
      countFault(call.severity);
      return;
    }
    if (entry != null) {
      deliveries.offer(entry);
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  Mono<Void> write(DeferredCall call, ContextView subscriberContext) {
    Entry entry = null;
    try {
      entry =
          entryOf(call, call.template, call.arguments, null, subscriberContext, settings.sampler());
    } catch (Throwable fault) {
      countFault(call.severity);
    }
    return entry == null ? Mono.empty() : deliveries.write(entry);
  }

  /** Acts at once, like {@link #write}. */
  Mono<Void> deliver(DeferredCall call, ContextView subscriberContext) {
    Entry entry;
    try {
      entry = entryOf(call, call.template, call.arguments, null, subscriberContext, null);
    } catch (Throwable fault) {
      countFault(call.severity);
      return DropErrors.fault();
    }
    return entry == null ? Mono.empty() : deliveries.deliver(entry);
  }

  /** Returns null if there is nothing to send now. */
  private @Nullable Entry entryOf(
      Call call,
      String template,
      Object[] arguments,
      @Nullable Instant timestamp,
      ContextView subscriberContext,
      @Nullable Sampler sampler) {
    LogContext context =
        call.context != null ? call.context : call.source.contextOf(subscriberContext);
    LevelDecision decision = decide(call.source, call.severity, context);
    if (decision == LevelDecision.IGNORE) {
      return null;
    }
    if (decision == LevelDecision.LOG
        && sampler != null
        && !isRequestEntry(call)
        && !sampler.admits(call.severity, call.source.topic(), samplingKey(call, template))) {
      deliveries.countSampledOut();
      return null;
    }
    RequestScope request = context.attachment(RequestScope.class);
    String message = Messages.format(template, arguments, call.source.values().keysToHide());
    Entry entry =
        build(call, message, timestamp, request == null ? context : request.traced(context));
    if (entry == null) {
      return null;
    }
    if (request != null && decision == LevelDecision.HOLD) {
      request.hold(entry);
      return null;
    }
    if (request != null) {
      request.note(entry.severity());
    }
    return entry;
  }

  /** Returns null if an enhancer vetoes the entry. */
  private @Nullable Entry build(
      Call call, String message, @Nullable Instant timestamp, LogContext context) {
    Entry entry = Assembly.of(call, message, timestamp, context, deliveries.nextSequence());
    if (!settings.enhancers().isEmpty()) {
      entry = enhance(entry, context, call.source.values());
    }
    if (entry != null && settings.omitEmptyValues()) {
      entry =
          entry.with(
              entry.message(), Pairs.of(EmptyValues.omitFrom(entry.fields())), entry.labels());
    }
    return entry == null ? null : Fitter.fit(entry, maxEntryBytes, maxEntryWeight);
  }

  /** What an enhancer itself logs is not enhanced, or one call could become any number. */
  private @Nullable Entry enhance(Entry entry, LogContext context, ValueSettings values) {
    int slot = enhancing.enter();
    if (slot == ReentryGuard.TOO_DEEP) {
      return entry;
    }
    try {
      return EntryEditor.enhance(entry, settings.enhancers(), context, values);
    } finally {
      enhancing.slots[slot] = null;
    }
  }

  private static String samplingKey(Call call, String template) {
    return call.extras != null && call.extras.template != null ? call.extras.template : template;
  }

  /** Those are never sampled, or their children would have nothing to nest under. */
  private static boolean isRequestEntry(Call call) {
    return call.extras != null && call.extras.httpRequest != null;
  }
}
