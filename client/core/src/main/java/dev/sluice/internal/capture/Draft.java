package dev.sluice.internal.capture;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.protobuf.Any;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.entry.Marks;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Messages;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** The builder of an entry whose level is on. */
final class Draft extends Call implements EntryBuilder {
  private static final Object[] NO_ARGUMENTS = {};

  /**
   * Marks a draft that has lost a part to an {@code Error}, which then costs the entry. It takes
   * the settings of all such drafts, and is never read.
   */
  private static final Extras BROKEN = new Extras();

  Draft(LoggerState source, Severity severity) {
    super(source, severity);
  }

  @Override
  public EntryBuilder field(@Nullable String key, @Nullable Object value) {
    try {
      return put(
          key, value instanceof String ? value : Snapshots.unlessLazy(value, source.values()));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, long value) {
    try {
      return value == (int) value ? put(key, (int) value) : field(key, Long.valueOf(value));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, double value) {
    try {
      return Double.isFinite(value) ? put(key, value) : field(key, Double.valueOf(value));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, float value) {
    try {
      return field(key, Float.valueOf(value));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, boolean value) {
    try {
      return put(key, value);
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, char value) {
    try {
      return field(key, String.valueOf(value));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder lazyField(@Nullable String key, @Nullable Supplier<?> value) {
    return field(key, value);
  }

  @Override
  public EntryBuilder label(@Nullable String key, @Nullable String value) {
    // Far more than are sent, so that the entry is still seen to have too many.
    try {
      labels =
          labels.size() < Limits.FIELDS
              ? labels.with(String.valueOf(key), String.valueOf(value))
              : labels;
      return this;
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder cause(@Nullable Throwable cause) {
    if (cause != null || extras != null) {
      extras().cause = cause;
    }
    return this;
  }

  @Override
  public EntryBuilder context(@Nullable LogContext context) {
    this.context = context;
    return this;
  }

  @Override
  public EntryBuilder context(@Nullable ContextView context) {
    try {
      return context(context == null ? null : source.capture().explicit(context));
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public EntryBuilder trace(@Nullable TraceContext trace) {
    this.trace = trace;
    return this;
  }

  @Override
  public EntryBuilder httpRequest(@Nullable HttpRequestInfo request) {
    extras().httpRequest = request;
    return this;
  }

  @Override
  public EntryBuilder operation(@Nullable Operation operation) {
    extras().operation = operation;
    return this;
  }

  @Override
  public EntryBuilder sourceLocation(@Nullable SourceLocation location) {
    if (location != null || extras != null) {
      extras().sourceLocation = location;
    }
    return this;
  }

  @Override
  public EntryBuilder timestamp(@Nullable Instant timestamp) {
    extras().timestamp = timestamp;
    return this;
  }

  @Override
  public EntryBuilder logName(@Nullable String logName) {
    extras().logName = logName;
    return this;
  }

  @Override
  public EntryBuilder resource(@Nullable String type, @Nullable Map<String, String> labels) {
    try {
      extras().resource =
          type == null ? null : Resource.of(type, labels == null ? Map.of() : labels);
      return this;
    } catch (Throwable fault) {
      return fault instanceof VirtualMachineError
          ? markBroken()
          : label(Marks.ignored("resource"), Text.unreadable(fault));
    }
  }

  @Override
  public EntryBuilder insertId(@Nullable String insertId) {
    extras().insertId = insertId;
    return this;
  }

  @Override
  public EntryBuilder textPayload() {
    extras().text = true;
    extras().proto = null;
    extras().protoFields = null;
    return this;
  }

  @Override
  public EntryBuilder protoPayload(@Nullable Any payload) {
    extras().proto = null;
    extras().protoFields = null;
    if (payload == null) {
      return this;
    }
    try {
      setProtoPayload(payload);
      return this;
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  private void setProtoPayload(Any payload) {
    if (!Payload.Proto.isAccepted(payload.getTypeUrl())) {
      extras().text = false;
      extras().protoFields =
          Snapshots.of(payload, source.values()) instanceof Values.Struct struct ? struct : null;
    } else if (payload.getSerializedSize() > source.capture().maxProtoBytes()) {
      // Part of a protobuf message is no message, so the entry goes on as JSON.
      label(Marks.ignored("protoPayload"), payload.getSerializedSize() + " bytes are too many");
    } else {
      extras().proto = new Payload.Proto(payload.getTypeUrl(), payload.getValue().toByteArray());
    }
  }

  @Override
  public void log(@Nullable String message) {
    logNow(message, 0, null, null, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object argument) {
    logNow(message, 1, argument, null, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object first, @Nullable Object second) {
    logNow(message, 2, first, second, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    logNow(message, 0, null, null, arguments, null);
  }

  @Override
  public Mono<Void> write(@Nullable String message) {
    return deferWrite(end(message, 0, null, null, null));
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object argument) {
    return deferWrite(end(message, 1, argument, null, null));
  }

  @Override
  public Mono<Void> write(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return deferWrite(end(message, 2, first, second, null));
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return deferWrite(end(message, 0, null, null, arguments));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message) {
    return deferDelivery(end(message, 0, null, null, null));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object argument) {
    return deferDelivery(end(message, 1, argument, null, null));
  }

  @Override
  public Mono<Void> deliver(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return deferDelivery(end(message, 2, first, second, null));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return deferDelivery(end(message, 0, null, null, arguments));
  }

  /** Logs another framework's line. Without arguments, the message is taken as it is. */
  void logLine(
      Instant timestamp,
      @Nullable String template,
      @Nullable String message,
      Object @Nullable [] arguments) {
    if (arguments == null && source.capture().settings().sampler() != null) {
      extras().template = template;
    }
    logNow(message, 0, null, null, arguments, timestamp);
  }

  /** The arguments are the first so many of two, or an array. */
  private void logNow(
      @Nullable String message,
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array,
      @Nullable Instant timestamp) {
    Call call = this;
    Object[] arguments = null;
    try {
      if (extras != BROKEN) {
        @Nullable Object[] given = argumentsOf(count, first, second, array);
        Extras finished = finish(given);
        call = finished == null ? this : new Call(this, finished);
        arguments = Messages.snapshot(given, source.values().keysToHide());
      }
    } catch (Throwable fault) {
      // Counted below.
    }
    if (arguments == null) {
      source.capture().countFault(severity);
    } else {
      source.capture().log(call, message == null ? "null" : message, arguments, timestamp);
    }
  }

  private Mono<Void> deferWrite(@Nullable DeferredCall call) {
    try {
      return call == null ? Mono.empty() : Mono.deferContextual(call);
    } catch (Throwable fault) {
      source.capture().countFault(severity);
      return Mono.empty();
    }
  }

  private Mono<Void> deferDelivery(@Nullable DeferredCall call) {
    try {
      return call == null ? DropErrors.fault() : Mono.deferContextual(call::deliver);
    } catch (Throwable fault) {
      source.capture().countFault(severity);
      return DropErrors.fault();
    }
  }

  @CanIgnoreReturnValue
  private EntryBuilder markBroken() {
    extras = BROKEN;
    return this;
  }

  private EntryBuilder put(@Nullable String key, Object snapshot) {
    fields =
        fields.size() < Limits.FIELDS
            ? fields.with(String.valueOf(key), snapshot)
            : fields.with(Text.CUT, Text.CUT);
    return this;
  }

  private Extras extras() {
    try {
      extras = extras == null ? new Extras() : extras;
      return extras;
    } catch (Throwable fault) {
      extras = BROKEN;
      return BROKEN;
    }
  }

  /** Returns null if the entry is lost. The arguments are the first so many of two, or an array. */
  private @Nullable DeferredCall end(
      @Nullable String message,
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array) {
    try {
      if (extras != BROKEN) {
        @Nullable Object[] given =
            argumentsOf(
                count, first, second, array == null || array.length == 0 ? null : array.clone());
        return new DeferredCall(
            this,
            finish(given),
            String.valueOf(message),
            Messages.snapshot(given, source.values().keysToHide()));
      }
    } catch (Throwable fault) {
      // Counted below.
    }
    source.capture().countFault(severity);
    return null;
  }

  private static @Nullable Object[] argumentsOf(
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array) {
    if (count == 0) {
      return array == null ? NO_ARGUMENTS : array;
    }
    return count == 1 ? new Object[] {first} : new Object[] {first, second};
  }

  /**
   * Freezes the maps, and returns a copy of the extras, since the caller may go on using the
   * builder.
   */
  private @Nullable Extras finish(@Nullable Object[] arguments) {
    fields.freeze();
    labels.freeze();
    Extras own = extras == null ? null : extras.copy();
    int count = arguments.length;
    Throwable trailing = count > 0 && arguments[count - 1] instanceof Throwable last ? last : null;
    Throwable cause = own != null && own.cause != null ? own.cause : trailing;
    SourceLocation caller =
        own == null || own.sourceLocation == null ? source.caller(severity, cause) : null;
    if (trailing != null || caller != null) {
      own = own == null ? new Extras() : own;
      own.cause = cause;
      own.sourceLocation = caller == null ? own.sourceLocation : caller;
    }
    return own;
  }
}
