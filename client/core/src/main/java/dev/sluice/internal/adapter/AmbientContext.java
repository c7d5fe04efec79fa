package dev.sluice.internal.adapter;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.RequestScope;
import dev.sluice.internal.config.ClassPath;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Returns the context of the code that calls it, or null. It must not block. */
public interface AmbientContext extends Supplier<@Nullable LogContext> {
  /** Returns the context of the request that this thread has just left with this error, or null. */
  default @Nullable LogContext ofFailure(Throwable error) {
    return null;
  }

  /** Returns the context, or null if its request is long over. */
  static @Nullable LogContext unlessStale(@Nullable LogContext context) {
    return RequestScope.unlessStale(context);
  }

  /** Returns the context in a form that outlives its request. */
  static LogContext pinned(LogContext context) {
    return RequestScope.pinned(context);
  }

  /** Returns those of the modules that are present. What is set for the thread comes first. */
  static List<AmbientContext> onClassPath() {
    return Stream.of(
            "dev.sluice.micrometer.internal.CurrentContext",
            "dev.sluice.vertx.internal.CurrentContext")
        .flatMap(name -> ClassPath.create(name, AmbientContext.class).stream())
        .toList();
  }
}
