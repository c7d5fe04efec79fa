package dev.sluice.internal.bridge;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Keys;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A logging framework's event. It belongs to one thread. */
public interface Line {
  /** The key under which a line passes a stack trace that it has only as text. */
  String STACK_TRACE = Keys.STACK_TRACE;

  Severity severity();

  @Nullable String loggerName();

  String threadName();

  Instant timestamp();

  /** Returns the message as the framework would print it, but for what must stay hidden. */
  @Nullable String message(ArgumentReader arguments);

  /** Returns what the message was made from, if the framework keeps that. */
  default @Nullable String template() {
    return null;
  }

  /**
   * Returns the arguments if the message is just the template filled with them by SLF4J's rules,
   * and they are {@linkplain ArgumentReader#areScalars scalars}. Sluice then does that, with less
   * garbage.
   */
  default Object @Nullable [] scalarsForTemplate() {
    return null;
  }

  /** Returns false if it surely has no MDC value and no key. */
  default boolean mayHaveKeys() {
    return true;
  }

  /** Returns the call's arguments, among which there may be a context. */
  @Nullable Object @Nullable [] parameters();

  @Nullable Throwable cause();

  /** Walks the stack, so it is called only if the result is wanted. */
  @Nullable StackTraceElement caller();

  default void forEachMdcValue(BiConsumer<String, @Nullable Object> action) {}

  /** It is called before {@link #message}. */
  default void forEachKeyValue(
      ArgumentReader arguments, BiConsumer<String, @Nullable Object> action) {}

  /** Returns the names of its markers, and of those that they refer to. */
  default Collection<String> markers() {
    return List.of();
  }
}
