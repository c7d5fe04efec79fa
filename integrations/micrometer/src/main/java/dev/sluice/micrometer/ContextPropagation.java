package dev.sluice.micrometer;

import dev.sluice.context.LogContext;
import dev.sluice.micrometer.internal.CurrentContext;
import io.micrometer.context.ContextRegistry;
import org.jspecify.annotations.Nullable;

/** Gives bridged lines their request's context in Reactor. Needs {@code context-propagation}. */
public final class ContextPropagation {
  private ContextPropagation() {}

  /**
   * Registers the {@link LogContext} with Micrometer, for the whole JVM. It takes effect with
   * {@code Hooks.enableAutomaticContextPropagation()}, which is yours to call.
   */
  public static void register() {
    ThreadLocal<@Nullable LogContext> local = CurrentContext.LOCAL;
    ContextRegistry.getInstance().registerThreadLocalAccessor(new Accessor(local));
  }

  private record Accessor(ThreadLocal<@Nullable LogContext> local)
      implements io.micrometer.context.ThreadLocalAccessor<LogContext> {
    @Override
    public Object key() {
      return LogContext.class;
    }

    @Override
    public @Nullable LogContext getValue() {
      return local.get();
    }

    @Override
    public void setValue(LogContext context) {
      local.set(context);
    }

    @Override
    public void setValue() {
      local.remove();
    }
  }
}
