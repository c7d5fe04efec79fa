package dev.sluice;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.capture.LineWriter;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.operator.LogOperators;
import dev.sluice.redact.Redaction;
import java.io.PrintStream;
import java.io.Writer;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.SignalType;

/**
 * Logs under one topic. Immutable, thread-safe and cheap to make.
 *
 * <p>The operators are for {@code transform} on a {@code Mono} or a {@code Flux}. They log in the
 * subscriber's context, on the signalling thread, just before the signal goes on. They never wait,
 * and change no signal, demand or cancellation. A {@code Mono} counts as complete at its value.
 */
@CheckReturnValue
public final class ReactiveLogger {
  static {
    InternalAccess.LOGGER.register(ReactiveLogger.class, log -> log.source, ReactiveLogger::new);
  }

  private final LoggerState source;

  ReactiveLogger(LoggerState source) {
    this.source = source;
  }

  /** Returns a child that adds a field, copied now, to each entry. */
  public ReactiveLogger with(@Nullable String key, @Nullable Object value) {
    return new ReactiveLogger(source.with(source.bindings().withField(key, value)));
  }

  /** Returns a child that adds a field, computed anew, to each entry. */
  public ReactiveLogger withLazy(@Nullable String key, @Nullable Supplier<?> value) {
    return with(key, value);
  }

  /** Returns a child that adds a label to each entry. */
  public ReactiveLogger withLabel(@Nullable String key, @Nullable String value) {
    return new ReactiveLogger(source.with(source.bindings().withLabel(key, value)));
  }

  /** Returns a child that adds a label, computed anew, to each entry. */
  public ReactiveLogger withLazyLabel(@Nullable String key, @Nullable Supplier<?> value) {
    return new ReactiveLogger(source.withLazyLabel(key, value));
  }

  /** Returns a child for one part of the topic. Its entries have the field {@code scope}. */
  public ReactiveLogger withScope(@Nullable String scope) {
    return new ReactiveLogger(source.withScope(scope));
  }

  /** Returns a child that hides this too, beside what its parent hides. */
  public ReactiveLogger withRedaction(Redaction redaction) {
    return new ReactiveLogger(
        source.with(source.bindings().withRules(InternalAccess.REDACTION.unwrap(redaction))));
  }

  /** Whether such an entry is logged, or might be in a context that asks for it. */
  public boolean isEnabled(Severity severity) {
    return source.isEnabled(severity);
  }

  /** Starts an entry. Null counts as INFO. */
  public EntryBuilder at(@Nullable Severity severity) {
    return Draft.start(source, severity == null ? Severity.INFO : severity);
  }

  public EntryBuilder atTrace() {
    return Draft.start(source, Severity.TRACE);
  }

  public EntryBuilder atDebug() {
    return Draft.start(source, Severity.DEBUG);
  }

  public EntryBuilder atInfo() {
    return Draft.start(source, Severity.INFO);
  }

  public EntryBuilder atWarning() {
    return Draft.start(source, Severity.WARNING);
  }

  public EntryBuilder atError() {
    return Draft.start(source, Severity.ERROR);
  }

  /**
   * Calls back for each item, if the level is on, with a builder to end in {@link
   * EntryBuilder#log}. If the callback throws, a WARNING with that exception is logged and the item
   * goes on.
   */
  public <T> Function<Publisher<T>, Publisher<T>> onNext(
      Severity severity, BiConsumer<EntryBuilder, ? super T> callback) {
    return LogOperators.onNext(source, severity, callback);
  }

  /** Logs an error signal at ERROR, with its stack trace. */
  public <T> Function<Publisher<T>, Publisher<T>> onError(String message) {
    return onError(Severity.ERROR, message);
  }

  public <T> Function<Publisher<T>, Publisher<T>> onError(Severity severity, String message) {
    return LogOperators.onEnd("log.onError", source, SignalType.ON_ERROR, severity, message);
  }

  /** Logs completion at INFO. */
  public <T> Function<Publisher<T>, Publisher<T>> onComplete(String message) {
    return onComplete(Severity.INFO, message);
  }

  public <T> Function<Publisher<T>, Publisher<T>> onComplete(Severity severity, String message) {
    return LogOperators.onEnd("log.onComplete", source, SignalType.ON_COMPLETE, severity, message);
  }

  /** Logs at INFO when the subscriber cancels before the end. */
  public <T> Function<Publisher<T>, Publisher<T>> onCancel(String message) {
    return onCancel(Severity.INFO, message);
  }

  public <T> Function<Publisher<T>, Publisher<T>> onCancel(Severity severity, String message) {
    return LogOperators.onEnd("log.onCancel", source, SignalType.CANCEL, severity, message);
  }

  /**
   * Logs one entry when a subscription ends, with {@code durationMs}, {@code items} and {@code
   * outcome} ({@code completed}, {@code error} or {@code cancelled}). It is INFO, or on an error
   * WARNING with the field {@code error}; the stack trace is left to {@link #onError}.
   */
  public <T> Function<Publisher<T>, Publisher<T>> timed(String message) {
    return LogOperators.timed(source, message);
  }

  /**
   * Makes each subscription a {@code LogEntry.operation} with a new id, which every entry logged
   * upstream carries. It logs the first entry on subscription and the last, like {@link #timed}, at
   * the end.
   */
  public <T> Function<Publisher<T>, Publisher<T>> operation(String name) {
    return LogOperators.operation(source, name);
  }

  /** Runs a block, logs it as {@link #timed} would, and passes its result or exception on. */
  @CanIgnoreReturnValue
  public <T extends @Nullable Object> T time(String message, Supplier<T> block) {
    long start = System.nanoTime();
    T result;
    try {
      result = block.get();
    } catch (Throwable error) {
      atWarning()
          .field("durationMs", Nanos.millisSince(start))
          .field("outcome", "error")
          .field("error", error)
          .log(message);
      throw error;
    }
    atInfo()
        .field("durationMs", Nanos.millisSince(start))
        .field("outcome", "completed")
        .log(message);
    return result;
  }

  public void time(String message, Runnable block) {
    time(
        message,
        () -> {
          block.run();
          return true;
        });
  }

  /** Logs how much of the heap is used, committed and allowed. */
  public void logMemory(Severity severity) {
    Runtime runtime = Runtime.getRuntime();
    long committed = runtime.totalMemory();
    at(severity)
        .field("heapUsedBytes", committed - runtime.freeMemory())
        .field("heapCommittedBytes", committed)
        .field("heapMaxBytes", runtime.maxMemory())
        .log("memory");
  }

  /** Returns a writer that logs each line that is not blank. Closing it logs an unfinished one. */
  public Writer asWriter(Severity severity) {
    return new LineWriter(source, requireNonNull(severity, "severity"));
  }

  /** Likewise, for UTF-8 bytes. */
  public PrintStream asPrintStream(Severity severity) {
    return new LineWriter(source, requireNonNull(severity, "severity")).asPrintStream();
  }
}
