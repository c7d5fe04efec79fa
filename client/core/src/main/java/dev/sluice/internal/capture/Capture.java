package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.pipeline.Pipeline;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Runs the three endings: makes an entry from a call and hands it on. Nothing here throws. */
public final class Capture {
  private final Pipeline pipeline;
  private final CaptureSettings settings;
  private final Fitter fitter;

  public Capture(Pipeline pipeline, CaptureSettings settings) {
    this.pipeline = pipeline;
    this.settings = settings;
    this.fitter = new Fitter(settings.queueBytes());
  }

  CaptureSettings settings() {
    return settings;
  }

  Fitter fitter() {
    return fitter;
  }

  LogContext ambient(ContextView subscriberContext) {
    return settings.fillFromContext() ? LogContext.from(subscriberContext) : LogContext.empty();
  }

  void log(Call call) {
    try {
      pipeline.offer(entryOf(call, Context.empty()));
    } catch (Throwable fault) {
      pipeline.countUncaptured(call.severity(), fault);
    }
  }

  Mono<Void> write(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            return pipeline.write(entryOf(call, subscriberContext));
          } catch (Throwable fault) {
            pipeline.countUncaptured(call.severity(), fault);
            return Mono.empty();
          }
        });
  }

  Mono<Void> deliver(Call call) {
    return Mono.deferContextual(
        subscriberContext -> {
          try {
            return pipeline.deliver(entryOf(call, subscriberContext));
          } catch (Throwable fault) {
            return Mono.error(pipeline.countUncaptured(call.severity(), fault));
          }
        });
  }

  private Entry entryOf(Call call, ContextView subscriberContext) {
    long sequence = pipeline.nextSequence();
    LogContext context = call.context() != null ? call.context() : ambient(subscriberContext);
    Assembly parts = new Assembly(call, context);
    long size = fitter.fit(parts);
    RequestScope request = context.attachment(RequestScope.class);
    if (request != null) {
      request.note(call.severity());
    }
    return parts.toEntry(sequence, size);
  }
}
