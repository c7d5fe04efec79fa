package dev.sluice.internal.operator;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.Nanos;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.SignalType;
import reactor.util.context.Context;

/**
 * What each operator logs. The source location is taken where the operator is assembled, since at
 * signal time the stack is Reactor's.
 */
public final class LogOperators {
  private LogOperators() {}

  public static <T> Function<Publisher<T>, Publisher<T>> onNext(
      LoggerState source, Severity severity, BiConsumer<EntryBuilder, ? super T> callback) {
    SourceLocation location = source.caller();
    Observer<T> observer =
        new Observer<>() {
          @Override
          public void onItem(T item, LogContext context) {
            try {
              if (source.isEnabled(severity, context)) {
                callback.accept(entry(source, severity, context), item);
              }
            } catch (Throwable fault) {
              entry(source, Severity.WARNING, context)
                  .sourceLocation(location)
                  .cause(fault)
                  .log("An onNext logging callback threw");
            }
          }
        };
    return new ObservingOperator<>("log.onNext", source, () -> observer);
  }

  public static <T> Function<Publisher<T>, Publisher<T>> onEnd(
      String name, LoggerState source, SignalType wanted, Severity severity, String message) {
    SourceLocation location = source.caller();
    Observer<T> observer =
        new Observer<>() {
          @Override
          public void onEnd(SignalType ending, @Nullable Throwable error, LogContext context) {
            if (ending == wanted) {
              entry(source, severity, context).sourceLocation(location).cause(error).log(message);
            }
          }
        };
    return new ObservingOperator<>(name, source, () -> observer);
  }

  public static <T> Function<Publisher<T>, Publisher<T>> timed(LoggerState source, String message) {
    SourceLocation location = source.caller();
    return new ObservingOperator<>(
        "log.timed",
        source,
        () ->
            new Stopwatch<T>() {
              @Override
              public void onEnd(SignalType ending, @Nullable Throwable error, LogContext context) {
                summary(source, ending, error, context).sourceLocation(location).log(message);
              }
            });
  }

  public static <T> Function<Publisher<T>, Publisher<T>> operation(
      LoggerState source, String name) {
    SourceLocation location = source.caller();
    return new ObservingOperator<>(
        "log.operation",
        source,
        () ->
            new Stopwatch<T>() {
              private final Operation operation =
                  Operation.of(
                      HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()),
                      String.valueOf(name));

              @Override
              @SuppressWarnings("ReferenceEquality")
              public Context start(Context downstream, LogContext context) {
                entry(source, Severity.INFO, context)
                    .operation(operation.asFirst())
                    .sourceLocation(location)
                    .log("{} started", name);
                LogContext own = LogContext.from(downstream);
                return (own == LogContext.empty() ? context : own)
                    .withOperation(operation)
                    .storeIn(downstream);
              }

              @Override
              public void onEnd(SignalType ending, @Nullable Throwable error, LogContext context) {
                summary(source, ending, error, context)
                    .operation(operation.asLast())
                    .sourceLocation(location)
                    .log("{} ended", name);
              }
            });
  }

  private static EntryBuilder entry(LoggerState source, Severity severity, LogContext context) {
    return Draft.start(source, severity).context(context);
  }

  /** Times a subscription and counts its items. */
  private abstract static class Stopwatch<T> implements Observer<T> {
    private final long startNanos = System.nanoTime();

    /** Atomic only so that a cancelling thread sees it. */
    private final AtomicLong items = new AtomicLong();

    @Override
    public void onItem(T item, LogContext context) {
      items.lazySet(items.get() + 1);
    }

    EntryBuilder summary(
        LoggerState source, SignalType ending, @Nullable Throwable error, LogContext context) {

      boolean cancelled = ending == SignalType.CANCEL;
      EntryBuilder entry =
          entry(source, error == null ? Severity.INFO : Severity.WARNING, context)
              .field("durationMs", Nanos.millisSince(startNanos))
              .field("items", items.get())
              .field("outcome", error != null ? "error" : cancelled ? "cancelled" : "completed");
      return error == null ? entry : entry.field("error", error);
    }
  }
}
