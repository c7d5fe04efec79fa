package dev.sluice;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.CheckReturnValue;
import com.google.protobuf.Any;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * Collects one entry, and ends in {@link #log}, {@link #write} or {@link #deliver}. Below the
 * level, it is a shared instance that does nothing.
 *
 * <p>No method blocks or throws, whatever it is given. A null key or label becomes the text {@code
 * null}; any other null leaves that setting unset. What is set here wins over the context, and that
 * over the logger. A builder belongs to one thread.
 *
 * <p>Messages take SLF4J's {@code {}} placeholders. A {@link Supplier} argument is run once per
 * entry, and a last argument that is a {@link Throwable} is also the {@link #cause}.
 *
 * <p>Not for users to implement: it may gain methods.
 */
@CheckReturnValue
public interface EntryBuilder {
  /**
   * Adds a field to the JSON payload. Maps, collections, arrays, records, POJOs and protobuf
   * messages are copied now, so later changes to them do not show.
   */
  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, @Nullable Object value);

  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, long value);

  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, double value);

  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, float value);

  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, boolean value);

  @CanIgnoreReturnValue
  EntryBuilder field(@Nullable String key, char value);

  /** Adds a field whose value is computed once per entry, on the thread that logs it. */
  @CanIgnoreReturnValue
  EntryBuilder lazyField(@Nullable String key, @Nullable Supplier<?> value);

  @CanIgnoreReturnValue
  EntryBuilder label(@Nullable String key, @Nullable String value);

  /** Adds the whole stack trace, with causes and suppressed exceptions. */
  @CanIgnoreReturnValue
  EntryBuilder cause(@Nullable Throwable cause);

  /** Logs in this context instead of the subscriber's or the thread's. */
  @CanIgnoreReturnValue
  EntryBuilder context(@Nullable LogContext context);

  /** Logs in the {@link LogContext} that this Reactor context holds. */
  @CanIgnoreReturnValue
  EntryBuilder context(@Nullable ContextView context);

  /** Sets trace, span and sampling flag together. */
  @CanIgnoreReturnValue
  EntryBuilder trace(@Nullable TraceContext trace);

  @CanIgnoreReturnValue
  EntryBuilder httpRequest(@Nullable HttpRequestInfo request);

  @CanIgnoreReturnValue
  EntryBuilder operation(@Nullable Operation operation);

  @CanIgnoreReturnValue
  EntryBuilder sourceLocation(@Nullable SourceLocation location);

  /** Replaces the time of logging. One that the service would refuse is ignored, and marked. */
  @CanIgnoreReturnValue
  EntryBuilder timestamp(@Nullable Instant timestamp);

  /**
   * Sends the entry to another log, named by its id ({@code audit}) or in full ({@code
   * folders/42/logs/audit}). An invalid name is ignored, and marked.
   */
  @CanIgnoreReturnValue
  EntryBuilder logName(@Nullable String logName);

  /** Files the entry under another monitored resource than the destination's. */
  @CanIgnoreReturnValue
  EntryBuilder resource(@Nullable String type, @Nullable Map<String, String> labels);

  /** Replaces the generated id. The service hides an entry that repeats both id and timestamp. */
  @CanIgnoreReturnValue
  EntryBuilder insertId(@Nullable String insertId);

  /**
   * Sends the message as {@code textPayload}. Fields have no place there, so they become labels.
   */
  @CanIgnoreReturnValue
  EntryBuilder textPayload();

  /**
   * Sends an {@code AuditLog} or an App Engine {@code RequestLog} as {@code protoPayload}; the
   * message, unless empty, and the fields then become labels. The service takes no other type
   * there, so any other goes as JSON fields, with its {@code @type}.
   */
  @CanIgnoreReturnValue
  EntryBuilder protoPayload(@Nullable Any payload);

  /**
   * Queues the entry now, or drops it if there is no room. Unless a context was passed to {@link
   * #context(LogContext)}, it takes the thread's, which {@code CurrentContext} tells.
   */
  void log(@Nullable String message);

  void log(@Nullable String message, @Nullable Object argument);

  void log(@Nullable String message, @Nullable Object first, @Nullable Object second);

  void log(@Nullable String message, @Nullable Object @Nullable ... arguments);

  /**
   * Returns a {@code Mono} that queues a new entry, in the subscriber's context, each time it is
   * subscribed. It never errors, and completes when the entry is queued or dropped: at once on the
   * subscribing thread or, after a {@linkplain Overflow wait for room}, on {@code
   * Schedulers.parallel()}. Cancelling during that wait drops the entry; later, it has no effect.
   */
  Mono<Void> write(@Nullable String message);

  Mono<Void> write(@Nullable String message, @Nullable Object argument);

  Mono<Void> write(@Nullable String message, @Nullable Object first, @Nullable Object second);

  Mono<Void> write(@Nullable String message, @Nullable Object @Nullable ... arguments);

  /**
   * Like {@link #write}, but sends without delay and completes, on {@code Schedulers.parallel()},
   * when the destination has acknowledged the entry. It errors with a {@link DeliveryException} if
   * the entry is dropped or fails. Below the level it completes at once, and nothing is stored.
   */
  Mono<Void> deliver(@Nullable String message);

  Mono<Void> deliver(@Nullable String message, @Nullable Object argument);

  Mono<Void> deliver(@Nullable String message, @Nullable Object first, @Nullable Object second);

  Mono<Void> deliver(@Nullable String message, @Nullable Object @Nullable ... arguments);
}
