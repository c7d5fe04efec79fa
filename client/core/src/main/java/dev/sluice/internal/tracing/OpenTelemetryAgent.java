package dev.sluice.internal.tracing;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.TraceContext;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/**
 * The OpenTelemetry agent, reached through the copy of the API that it puts on the boot class path
 * for its extensions. Without the agent, or with one that has moved that copy, it does nothing.
 */
public final class OpenTelemetryAgent implements SpanSource {
  /** Work that returns a result. */
  public interface Call<T, E extends Exception> {
    T run() throws E;
  }

  private static final String API = "io.opentelemetry.javaagent.shaded.io.opentelemetry.api.";

  private static final @Nullable Method SUPPRESS =
      Stream.of("impl", "internal")
          .map(
              home ->
                  method(home + ".InstrumentationUtil", "suppressInstrumentation", Runnable.class))
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);

  private final Method current = requireNonNull(method("trace.Span", "current"));
  private final Method context = requireNonNull(method("trace.Span", "getSpanContext"));
  private final Method isValid = requireNonNull(method("trace.SpanContext", "isValid"));
  private final Method traceId = requireNonNull(method("trace.SpanContext", "getTraceId"));
  private final Method spanId = requireNonNull(method("trace.SpanContext", "getSpanId"));
  private final Method isSampled = requireNonNull(method("trace.SpanContext", "isSampled"));

  public static boolean isPresent() {
    return method("trace.Span", "current") != null;
  }

  /** Runs a call of Sluice's own without a span, which if it were logged would cause the next. */
  @CanIgnoreReturnValue
  @SuppressWarnings("unchecked")
  public static <T, E extends Exception> T untraced(Call<T, E> call) throws E {
    if (SUPPRESS == null) {
      return call.run();
    }
    FutureTask<T> task = new FutureTask<>(call::run);
    try {
      SUPPRESS.invoke(null, task);
      return task.get();
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw (E) requireNonNull(failed.getCause());
    } catch (ReflectiveOperationException | InterruptedException notRun) {
      return call.run();
    }
  }

  @Override
  public @Nullable TraceContext current(ContextView subscriberContext) {
    try {
      Object span = context.invoke(current.invoke(null));
      return (Boolean) isValid.invoke(span)
          ? TraceContext.of(
              (String) traceId.invoke(span),
              (String) spanId.invoke(span),
              (Boolean) isSampled.invoke(span))
          : null;
    } catch (ReflectiveOperationException fault) {
      return null;
    }
  }

  private static @Nullable Method method(String owner, String name, Class<?>... parameters) {
    try {
      return Class.forName(API + owner, false, null).getMethod(name, parameters);
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
  }
}
