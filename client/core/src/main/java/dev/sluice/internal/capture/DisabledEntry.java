package dev.sluice.internal.capture;

import com.google.protobuf.Any;
import dev.sluice.EntryBuilder;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.delivery.queue.DropErrors;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** The builder of every entry below the level. It does nothing and allocates nothing. */
final class DisabledEntry implements EntryBuilder {
  static final EntryBuilder INSTANCE = new DisabledEntry(false);

  /** For an entry whose own builder there was no memory for. */
  static final EntryBuilder LOST = new DisabledEntry(true);

  private final boolean lost;

  private DisabledEntry(boolean lost) {
    this.lost = lost;
  }

  @Override
  public EntryBuilder field(@Nullable String key, @Nullable Object value) {
    return this;
  }

  @Override
  public EntryBuilder field(@Nullable String key, long value) {
    return this;
  }

  @Override
  public EntryBuilder field(@Nullable String key, double value) {
    return this;
  }

  @Override
  public EntryBuilder field(@Nullable String key, float value) {
    return this;
  }

  @Override
  public EntryBuilder field(@Nullable String key, boolean value) {
    return this;
  }

  @Override
  public EntryBuilder field(@Nullable String key, char value) {
    return this;
  }

  @Override
  public EntryBuilder lazyField(@Nullable String key, @Nullable Supplier<?> value) {
    return this;
  }

  @Override
  public EntryBuilder label(@Nullable String key, @Nullable String value) {
    return this;
  }

  @Override
  public EntryBuilder cause(@Nullable Throwable cause) {
    return this;
  }

  @Override
  public EntryBuilder context(@Nullable LogContext context) {
    return this;
  }

  @Override
  public EntryBuilder context(@Nullable ContextView context) {
    return this;
  }

  @Override
  public EntryBuilder trace(@Nullable TraceContext trace) {
    return this;
  }

  @Override
  public EntryBuilder httpRequest(@Nullable HttpRequestInfo request) {
    return this;
  }

  @Override
  public EntryBuilder operation(@Nullable Operation operation) {
    return this;
  }

  @Override
  public EntryBuilder sourceLocation(@Nullable SourceLocation location) {
    return this;
  }

  @Override
  public EntryBuilder timestamp(@Nullable Instant timestamp) {
    return this;
  }

  @Override
  public EntryBuilder logName(@Nullable String logName) {
    return this;
  }

  @Override
  public EntryBuilder resource(@Nullable String type, @Nullable Map<String, String> labels) {
    return this;
  }

  @Override
  public EntryBuilder insertId(@Nullable String insertId) {
    return this;
  }

  @Override
  public EntryBuilder textPayload() {
    return this;
  }

  @Override
  public EntryBuilder protoPayload(@Nullable Any payload) {
    return this;
  }

  @Override
  public void log(@Nullable String message) {}

  @Override
  public void log(@Nullable String message, @Nullable Object argument) {}

  @Override
  public void log(@Nullable String message, @Nullable Object first, @Nullable Object second) {}

  @Override
  public void log(@Nullable String message, @Nullable Object @Nullable ... arguments) {}

  @Override
  public Mono<Void> write(@Nullable String message) {
    return Mono.empty();
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object argument) {
    return Mono.empty();
  }

  @Override
  public Mono<Void> write(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return Mono.empty();
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return Mono.empty();
  }

  @Override
  public Mono<Void> deliver(@Nullable String message) {
    return lost ? DropErrors.fault() : Mono.empty();
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object argument) {
    return lost ? DropErrors.fault() : Mono.empty();
  }

  @Override
  public Mono<Void> deliver(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return lost ? DropErrors.fault() : Mono.empty();
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return lost ? DropErrors.fault() : Mono.empty();
  }
}
