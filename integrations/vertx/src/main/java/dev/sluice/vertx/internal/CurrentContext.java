package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.ContextSources;
import io.vertx.core.Vertx;
import org.jspecify.annotations.Nullable;

/** A record, so that all are equal and a client keeps one. The bridges find it by its name. */
public record CurrentContext() implements ContextSources.Ambient {
  public CurrentContext {
    Locals.get(null); // Fails here, and not in each log call, if Vert.x is absent.
  }

  @Override
  public @Nullable LogContext current() {
    return Locals.get(Vertx.currentContext());
  }
}
