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
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.delivery.queue.Drops;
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
final class Draft implements EntryBuilder {
  private static final Object[] NO_ARGUMENTS = {};

  /**
   * Takes the settings of broken drafts. It is never read, and the next such draft overwrites it.
   */
  private static final Extras DISCARDED = new Extras();

  private final LoggerState source;
  private final Severity severity;
  private Pairs<Object> fields = Pairs.empty();
  private Pairs<String> labels = Pairs.empty();
  private @Nullable LogContext context;
  private @Nullable TraceContext trace;
  private @Nullable Extras extras;

  /** Whether a part was lost to an {@code Error}, which then costs the entry. */
  private boolean broken;

  Draft(LoggerState source, Severity severity) {
    this.source = source;
    this.severity = severity;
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
    extras().cause = cause;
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
    logNow(end(message, 0, null, null, null));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object argument) {
    logNow(end(message, 1, argument, null, null));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object first, @Nullable Object second) {
    logNow(end(message, 2, first, second, null));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    logNow(end(message, 0, null, null, arguments));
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

  void sampleAs(@Nullable String template) {
    extras().template = template;
  }

  private void logNow(@Nullable Call call) {
    if (call != null) {
      source.capture().log(call);
    }
  }

  private Mono<Void> deferWrite(@Nullable Call call) {
    try {
      return call == null ? Mono.empty() : Mono.deferContextual(call);
    } catch (Throwable fault) {
      source.capture().countFault(severity);
      return Mono.empty();
    }
  }

  private Mono<Void> deferDelivery(@Nullable Call call) {
    try {
      return call == null ? Drops.fault() : Mono.deferContextual(call::deliver);
    } catch (Throwable fault) {
      source.capture().countFault(severity);
      return Drops.fault();
    }
  }

  @CanIgnoreReturnValue
  private EntryBuilder markBroken() {
    broken = true;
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
      broken = true;
      return DISCARDED;
    }
  }

  /** Returns null if the entry is lost. The arguments are the first so many of two, or an array. */
  private @Nullable Call end(
      @Nullable String message,
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array) {
    try {
      if (!broken) {
        return copy(
            message,
            count == 0 ? array : count == 1 ? new Object[] {first} : new Object[] {first, second});
      }
    } catch (Throwable fault) {
      // Counted below.
    }
    source.capture().countFault(severity);
    return null;
  }

  /** Takes a copy of the builder, which the caller may go on using. */
  private Call copy(@Nullable String message, @Nullable Object @Nullable [] arguments) {
    Extras own = extras == null ? null : extras.copy();
    int count = arguments == null ? 0 : arguments.length;
    Throwable trailing =
        arguments != null && count > 0 && arguments[count - 1] instanceof Throwable last
            ? last
            : null;
    Throwable cause = own != null && own.cause != null ? own.cause : trailing;
    SourceLocation caller =
        own == null || own.sourceLocation == null ? source.caller(severity, cause) : null;
    if (trailing != null || caller != null) {
      own = own == null ? new Extras() : own;
      own.cause = cause;
      own.sourceLocation = caller == null ? own.sourceLocation : caller;
    }
    return new Call(
        source,
        severity,
        String.valueOf(message),
        arguments == null || count == 0
            ? NO_ARGUMENTS
            : Messages.snapshot(arguments, source.values().keysToHide()),
        fields.freeze(),
        labels.freeze(),
        context,
        trace,
        own);
  }
}
