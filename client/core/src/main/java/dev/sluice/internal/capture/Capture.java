package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.delivery.Deliveries;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.value.EmptyValues;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
public final class Capture {
  private final Deliveries deliveries;
  private final LevelSwitch levels;
  private final CaptureSettings settings;
  private final long maxEntryBytes;
  private final ContextSources contextSources = new ContextSources();

  public Capture(Deliveries deliveries, LevelSwitch levels, CaptureSettings settings) {
    this.deliveries = deliveries;
    this.levels = levels;
    this.settings = settings;
    this.maxEntryBytes = Fitter.maxBytes(deliveries.smallestQueueBytes());
  }

  public Deliveries deliveries() {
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

  void log(Call call) {
    try {
      Entry entry = entryOf(call, Context.empty(), settings.sampler());
      if (entry != null) {
        deliveries.offer(entry);
      }
    } catch (Throwable fault) {
      deliveries.countUncaptured(call.severity(), fault);
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  Mono<Void> write(Call call, ContextView subscriberContext) {
    try {
      Entry entry = entryOf(call, subscriberContext, settings.sampler());
      return entry == null ? Mono.empty() : deliveries.write(entry);
    } catch (Throwable fault) {
      deliveries.countUncaptured(call.severity(), fault);
      return Mono.empty();
    }
  }

  Mono<Void> deliver(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            Entry entry = entryOf(call, subscriberContext, null);
            return entry == null ? Mono.empty() : deliveries.deliver(entry);
          } catch (Throwable fault) {
            return Mono.error(deliveries.countUncaptured(call.severity(), fault));
          }
        });
  }

  /** Returns null if there is nothing to send now. */
  private @Nullable Entry entryOf(
      Call call, ContextView subscriberContext, @Nullable Sampler sampler) {
    LogContext context = call.context() != null ? call.context() : ambient(subscriberContext);
    LevelDecision decision = decide(call.source(), call.severity(), context);
    if (decision == LevelDecision.IGNORE) {
      return null;
    }
    if (decision == LevelDecision.LOG
        && sampler != null
        && !isRequestEntry(call)
        && !sampler.admits(call.severity(), call.source().topic(), call.template())) {
      deliveries.countSampledOut();
      return null;
    }
    RequestScope request = context.attachment(RequestScope.class);
    Entry entry = build(call, request == null ? context : request.traced(context));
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
  private @Nullable Entry build(Call call, LogContext context) {
    Entry entry = Assembly.of(call, context, deliveries.nextSequence());
    if (!settings.enhancers().isEmpty()) {
      entry = EntryEditor.enhance(entry, settings.enhancers(), context, call.source().keysToHide());
    }
    if (entry != null && settings.omitEmptyValues()) {
      entry =
          entry.with(
              entry.message(), Pairs.of(EmptyValues.omitFrom(entry.fields())), entry.labels());
    }
    return entry == null ? null : Fitter.fit(entry, maxEntryBytes);
  }

  /** Those are never sampled, or their children would have nothing to nest under. */
  private static boolean isRequestEntry(Call call) {
    return call.extras() != null && call.extras().httpRequest != null;
  }
}
