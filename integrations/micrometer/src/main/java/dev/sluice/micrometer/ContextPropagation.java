package dev.sluice.micrometer;

import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.micrometer.internal.SharedSources;
import io.micrometer.context.ContextRegistry;
import org.jspecify.annotations.Nullable;

/** Gives bridged lines their request's context in Reactor. Needs {@code context-propagation}. */
public final class ContextPropagation {
  private ContextPropagation() {}

  /**
   * Registers the {@link LogContext} with Micrometer, for the whole JVM. It takes effect with
   * {@code Hooks.enableAutomaticContextPropagation()}, which is yours to call. Call both before you
   * assemble a {@code cache()} or a {@code share()}, whose subscribers would otherwise see the
   * context of the first.
   */
  public static void register() {

    ContextRegistry.getInstance().registerThreadLocalAccessor(new Accessor());
    SharedSources.install();
  }

  private record Accessor() implements io.micrometer.context.ThreadLocalAccessor<LogContext> {
    @Override
    public Object key() {
      return LogContext.class;
    }

    @Override
    public @Nullable LogContext getValue() {
      return ThreadContext.peek();
    }

    @Override
    public void setValue(LogContext context) {
      ThreadContext.set(context);
    }

    @Override
    public void setValue() {
      ThreadContext.set(null);
    }
  }
}
