package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.pipeline.Outlets;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
public final class Capture {
  private final Outlets outlets;
  private final LevelSwitch levels;
  private final CaptureSettings settings;
  private final Fitter fitter;
  private final ContextSources contextSources = new ContextSources();

  public Capture(Outlets outlets, LevelSwitch levels, CaptureSettings settings) {
    this.outlets = outlets;
    this.levels = levels;
    this.settings = settings;
    this.fitter = new Fitter(outlets.smallestQueueBytes());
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

  Fitter fitter() {
    return fitter;
  }

  /** Returns the context of a call that names none. */
  LogContext ambient(ContextView subscriberContext) {
    return settings.fillFromContext()
        ? contextSources.resolve(subscriberContext)
        : LogContext.empty();
  }

  Fate fateOf(Severity severity, LogContext context) {
    if (levels.logs(severity)) {
      return Fate.LOG;
    }
    RequestScope request = context.attachment(RequestScope.class);
    return request != null && request.holds(severity, outlets) ? Fate.HOLD : Fate.IGNORE;
  }

  void log(Call call) {
    try {
      Entry entry = entryOf(call, Context.empty());
      if (entry != null) {
        outlets.offer(entry);
      }
    } catch (Throwable fault) {
      outlets.countUncaptured(call.severity(), fault);
    }
  }

  Mono<Void> write(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            Entry entry = entryOf(call, subscriberContext);
            return entry == null ? Mono.empty() : outlets.write(entry);
          } catch (Throwable fault) {
            outlets.countUncaptured(call.severity(), fault);
            return Mono.empty();
          }
        });
  }

  Mono<Void> deliver(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            Entry entry = entryOf(call, subscriberContext);
            return entry == null ? Mono.empty() : outlets.deliver(entry);
          } catch (Throwable fault) {
            return Mono.error(outlets.countUncaptured(call.severity(), fault));
          }
        });
  }

  /** Returns null if there is nothing to send now. */
  private @Nullable Entry entryOf(Call call, ContextView subscriberContext) {
    LogContext context = call.context() != null ? call.context() : ambient(subscriberContext);
    Fate fate = fateOf(call.severity(), context);
    if (fate == Fate.IGNORE) {
      return null;
    }
    long sequence = outlets.nextSequence();
    Assembly parts = new Assembly(call, context);
    Entry entry = parts.toEntry(sequence, fitter.fit(parts));
    RequestScope request = context.attachment(RequestScope.class);
    if (request != null && fate == Fate.HOLD) {
      request.hold(entry);
      return null;
    }
    if (request != null) {
      request.note(entry.severity());
    }
    return entry;
  }
}
