package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.pipeline.Outlets;
import dev.sluice.internal.value.EmptyValues;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
public final class Capture {
  private final Outlets outlets;
  private final LevelSwitch levels;
  private final CaptureSettings settings;
  private final long maxEntryBytes;
  private final ContextSources contextSources = new ContextSources();

  public Capture(Outlets outlets, LevelSwitch levels, CaptureSettings settings) {
    this.outlets = outlets;
    this.levels = levels;
    this.settings = settings;
    this.maxEntryBytes = Fitter.maxBytes(outlets.smallestQueueBytes());
  }

  public Outlets outlets() {
    return outlets;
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

  Fate fateOf(Source source, Severity severity, LogContext context) {
    if (source.gate().logs(severity, context)) {
      return Fate.LOG;
    }
    RequestScope request = context.attachment(RequestScope.class);
    return request != null && request.holds(severity, outlets) ? Fate.HOLD : Fate.IGNORE;
  }

  void log(Call call) {
    try {
      Entry entry = entryOf(call, Context.empty(), settings.sampler());
      if (entry != null) {
        outlets.offer(entry);
      }
    } catch (Throwable fault) {
      outlets.countUncaptured(call.severity(), fault);
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  Mono<Void> write(Call call, ContextView subscriberContext) {
    try {
      Entry entry = entryOf(call, subscriberContext, settings.sampler());
      return entry == null ? Mono.empty() : outlets.write(entry);
    } catch (Throwable fault) {
      outlets.countUncaptured(call.severity(), fault);
      return Mono.empty();
    }
  }

  Mono<Void> deliver(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            Entry entry = entryOf(call, subscriberContext, null);
            return entry == null ? Mono.empty() : outlets.deliver(entry);
          } catch (Throwable fault) {
            return Mono.error(outlets.countUncaptured(call.severity(), fault));
          }
        });
  }

  /** Returns null if there is nothing to send now. */
  private @Nullable Entry entryOf(
      Call call, ContextView subscriberContext, @Nullable Sampler sampler) {
    LogContext context = call.context() != null ? call.context() : ambient(subscriberContext);
    Fate fate = fateOf(call.source(), call.severity(), context);
    if (fate == Fate.IGNORE) {
      return null;
    }
    if (fate == Fate.LOG
        && sampler != null
        && !isRequestEntry(call)
        && !sampler.admits(call.severity(), call.source().topic(), call.template())) {
      outlets.countSampledOut();
      return null;
    }
    RequestScope request = context.attachment(RequestScope.class);
    Entry entry = build(call, request == null ? context : request.traced(context));
    if (entry == null) {
      return null;
    }
    if (request != null && fate == Fate.HOLD) {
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
    Entry entry = Assembly.of(call, context, outlets.nextSequence());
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
