package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.AmbientContext;
import io.vertx.core.Vertx;
import org.jspecify.annotations.Nullable;

/** A record, so that all are equal and a client keeps one. The core finds it by its name. */
public record CurrentContext() implements AmbientContext {
  public CurrentContext {
    Locals.get(null); // Fails here, and not in each log call, if Vert.x is absent.
  }

  @Override
  public @Nullable LogContext get() {
    return AmbientContext.unlessStale(Locals.get(Vertx.currentContext()));
  }
}
