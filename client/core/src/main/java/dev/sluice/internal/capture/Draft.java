package dev.sluice.internal.capture;

import com.google.protobuf.Any;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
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

  private final LoggerState source;
  private final Severity severity;
  private Pairs<Object> fields = Pairs.empty();
  private Pairs<String> labels = Pairs.empty();
  private @Nullable LogContext context;
  private @Nullable TraceContext trace;
  private @Nullable Extras extras;

  Draft(LoggerState source, Severity severity) {
    this.source = source;
    this.severity = severity;
  }

  @Override
  public EntryBuilder field(@Nullable String key, @Nullable Object value) {
    return put(
        key, value instanceof String ? value : Snapshots.unlessLazy(value, source.keysToHide()));
  }

  @Override
  public EntryBuilder field(@Nullable String key, long value) {
    return value == (int) value ? put(key, (int) value) : field(key, Long.valueOf(value));
  }

  @Override
  public EntryBuilder field(@Nullable String key, double value) {
    return Double.isFinite(value) ? put(key, value) : field(key, Double.valueOf(value));
  }

  @Override
  public EntryBuilder field(@Nullable String key, float value) {
    return field(key, Float.valueOf(value));
  }

  @Override
  public EntryBuilder field(@Nullable String key, boolean value) {
    return put(key, value);
  }

  @Override
  public EntryBuilder field(@Nullable String key, char value) {
    return field(key, String.valueOf(value));
  }

  @Override
  public EntryBuilder lazyField(@Nullable String key, @Nullable Supplier<?> value) {
    return field(key, value);
  }

  @Override
  public EntryBuilder label(@Nullable String key, @Nullable String value) {
    // Far more than are sent, so that the entry is still seen to have too many.
    if (labels.size() < Limits.FIELDS) {
      labels = labels.with(String.valueOf(key), String.valueOf(value));
    }
    return this;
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
    return context(context == null ? null : source.capture().explicit(context));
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
      return label(Marks.ignored("resource"), Text.unreadable(fault));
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
    if (!Payload.Proto.isAccepted(payload.getTypeUrl())) {
      extras().text = false;
      extras().protoFields =
          Snapshots.of(payload, source.keysToHide()) instanceof Values.Struct struct
              ? struct
              : null;
    } else if (payload.getSerializedSize() > source.capture().maxProtoBytes()) {
      // Part of a protobuf message is no message, so the entry goes on as JSON.
      label(Marks.ignored("protoPayload"), payload.getSerializedSize() + " bytes are too many");
    } else {
      extras().proto = new Payload.Proto(payload.getTypeUrl(), payload.getValue().toByteArray());
    }
    return this;
  }

  @Override
  public void log(@Nullable String message) {
    source.capture().log(end(message, null));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object argument) {
    source.capture().log(end(message, new Object[] {argument}));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object first, @Nullable Object second) {
    source.capture().log(end(message, new Object[] {first, second}));
  }

  @Override
  public void log(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    source.capture().log(end(message, arguments));
  }

  @Override
  public Mono<Void> write(@Nullable String message) {
    return Mono.deferContextual(end(message, null));
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object argument) {
    return Mono.deferContextual(end(message, new Object[] {argument}));
  }

  @Override
  public Mono<Void> write(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return Mono.deferContextual(end(message, new Object[] {first, second}));
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return Mono.deferContextual(end(message, arguments));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message) {
    return source.capture().deliver(end(message, null));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object argument) {
    return source.capture().deliver(end(message, new Object[] {argument}));
  }

  @Override
  public Mono<Void> deliver(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return source.capture().deliver(end(message, new Object[] {first, second}));
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return source.capture().deliver(end(message, arguments));
  }

  private EntryBuilder put(@Nullable String key, Object snapshot) {
    fields =
        fields.size() < Limits.FIELDS
            ? fields.with(String.valueOf(key), snapshot)
            : fields.with(Text.CUT, Text.CUT);
    return this;
  }

  private Extras extras() {
    if (extras == null) {
      extras = new Extras();
    }
    return extras;
  }

  /** Takes a copy of the builder, which the caller may go on using. */
  private Call end(@Nullable String message, @Nullable Object @Nullable [] arguments) {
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
            : Messages.snapshot(arguments, source.keysToHide()),
        fields.freeze(),
        labels.freeze(),
        context,
        trace,
        own);
  }
}
