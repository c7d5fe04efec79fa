package dev.sluice.micrometer.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.AmbientContext;
import org.jspecify.annotations.Nullable;

/** The one thread-local for context. The bridges find this class by its name. */
public record CurrentContext() implements AmbientContext {
  /** Reactor sets it around each signal, and restores it afterwards. */
  public static final ThreadLocal<@Nullable LogContext> LOCAL = new ThreadLocal<>();

  @Override
  public @Nullable LogContext get() {
    return LOCAL.get();
  }
}
