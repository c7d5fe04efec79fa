package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.LogContext;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** Where a call's context comes from: its subscriber, or else the framework that runs it. */
public final class ContextSources {
  /** Returns the context of the code that calls it, or null. It must not block. */
  public interface Ambient {
    @Nullable LogContext current();
  }

  private volatile List<Ambient> ambients = List.of();

  /** Adding the same source again changes nothing. */
  public synchronized void add(Ambient ambient) {
    ambients = Stream.concat(ambients.stream(), Stream.of(ambient)).distinct().toList();
  }

  @SuppressWarnings("ReferenceEquality")
  LogContext resolve(ContextView subscriberContext) {
    LogContext context = LogContext.from(subscriberContext);
    List<Ambient> sources = ambients;
    for (int i = 0; context == LogContext.empty() && i < sources.size(); i++) {
      context = requireNonNullElse(sources.get(i).current(), context);
    }
    return context;
  }
}
