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
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.MessageText;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** The builder of an entry whose level is on. */
public final class Draft extends Call implements EntryBuilder {
  private static final Object[] NO_ARGUMENTS = {};

  /**
   * Marks a draft that has lost a part to an {@code Error}, which then costs the entry. It takes
   * the settings of all such drafts, and is never read.
   */
  private static final OptionalSettings BROKEN = new OptionalSettings();

  Draft(LoggerState source, Severity severity) {
    super(source, severity);
  }

  /** Returns a draft or, below the level, a builder that does nothing. */
  public static EntryBuilder start(LoggerState source, Severity severity) {
    try {
      return source.isEnabled(severity) ? new Draft(source, severity) : DisabledEntry.INSTANCE;
    } catch (OutOfMemoryError shortage) {
      source.client().deliveries().countFault(severity);
      return DisabledEntry.LOST;
    }
  }

  @Override
  public EntryBuilder field(@Nullable String key, @Nullable Object value) {
    try {
      // Under a limit, the value is copied only when it is known that the entry is wanted.
      return put(
          key,
          value instanceof String || (value != null && source.client().settings().repeats() != null)
              ? value
              : source.values().unlessLazy(value));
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
    if (cause != null || optional != null) {
      optional().cause = cause;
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
      return context(context == null ? null : source.client().tracers().inCurrentSpan(context));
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
    optional().httpRequest = request;
    return this;
  }

  @Override
  public EntryBuilder operation(@Nullable Operation operation) {
    optional().operation = operation;
    return this;
  }

  @Override
  public EntryBuilder sourceLocation(@Nullable SourceLocation location) {
    if (location != null || optional != null) {
      optional().sourceLocation = location;
    }
    return this;
  }

  @Override
  public EntryBuilder timestamp(@Nullable Instant timestamp) {
    optional().timestamp = timestamp;
    return this;
  }

  @Override
  public EntryBuilder logName(@Nullable String logName) {
    optional().logName = logName;
    return this;
  }

  @Override
  public EntryBuilder resource(@Nullable String type, @Nullable Map<String, String> labels) {
    try {
      optional().resource =
          type == null ? null : Resource.of(type, labels == null ? Map.of() : labels);
      return this;
    } catch (Throwable fault) {
      return fault instanceof VirtualMachineError
          ? markBroken()
          : label(ChangeLabels.ignored("resource"), Text.unreadable(fault));
    }
  }

  @Override
  public EntryBuilder insertId(@Nullable String insertId) {
    optional().insertId = insertId;
    return this;
  }

  @Override
  public EntryBuilder textPayload() {
    optional().text = true;
    return protoPayload(null);
  }

  @Override
  public EntryBuilder protoPayload(@Nullable Any payload) {
    OptionalSettings own = optional();
    own.proto = null;
    own.protoFields = null;
    if (payload == null) {
      return this;
    }
    try {
      long maxBytes = Fitter.maxBytes(source.client().settings().maxEntryWeight());
      if (!ProtoPayload.isAccepted(payload.getTypeUrl())) {
        own.text = false;
        own.protoFields =
            source.values().snapshotOf(payload) instanceof Values.Struct struct ? struct : null;
      } else if (payload.getSerializedSize() <= maxBytes * 4 / 5) {
        own.proto = new ProtoPayload(payload.getTypeUrl(), payload.getValue().toByteArray());
      } else {
        // The other parts need a fifth. Part of a message is no message, so it goes on as JSON.
        label(
            ChangeLabels.ignored("protoPayload"),
            payload.getSerializedSize() + " bytes are too many");
      }
      return this;
    } catch (Throwable fault) {
      return markBroken();
    }
  }

  @Override
  public void log(@Nullable String message) {
    logNow(message, 0, null, null, null, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object argument) {
    logNow(message, 1, argument, null, null, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object first, @Nullable Object second) {
    logNow(message, 2, first, second, null, null, null);
  }

  @Override
  public void log(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    logNow(message, 0, null, null, arguments, null, null);
  }

  @Override
  public Mono<Void> write(@Nullable String message) {
    return defer(false, message, 0, null, null, null);
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object argument) {
    return defer(false, message, 1, argument, null, null);
  }

  @Override
  public Mono<Void> write(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return defer(false, message, 2, first, second, null);
  }

  @Override
  public Mono<Void> write(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return defer(false, message, 0, null, null, arguments);
  }

  @Override
  public Mono<Void> deliver(@Nullable String message) {
    return defer(true, message, 0, null, null, null);
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object argument) {
    return defer(true, message, 1, argument, null, null);
  }

  @Override
  public Mono<Void> deliver(
      @Nullable String message, @Nullable Object first, @Nullable Object second) {
    return defer(true, message, 2, first, second, null);
  }

  @Override
  public Mono<Void> deliver(@Nullable String message, @Nullable Object @Nullable ... arguments) {
    return defer(true, message, 0, null, null, arguments);
  }

  /** Starts another framework's line with these frozen snapshots. */
  public void startWith(Pairs<Object> snapshots) {
    fields = snapshots;
  }

  /**
   * Makes it a unit of work's own entry, with these snapshots beside the fields that it has.
   *
   * @param statement the route or the name
   */
  public void describeWork(@Nullable String statement, Pairs<Object> added) {
    neverThin();
    optional().statement = statement;
    added.forEach((key, value) -> field(Keys.unused(key, fields::containsKey), value));
  }

  void neverThin() {
    optional().neverThinned = true;
  }

  /** Whether its statement has reached the limit, so that nothing more need be read of the call. */
  public boolean isAtLimit(String statement) {
    RepeatLimiter.Statement limited = underLimit(statement, cause());
    return limited != null && limited.isAtLimit();
  }

  /** Ends a call that is at the limit, and returns true; or false if its work has to decide. */
  public boolean leaveOut(String statement) {
    RepeatLimiter.Statement limited = underLimit(statement, cause());
    LogContext own = contextOf(Context.empty());
    if (limited == null || Capture.waits(source, severity, own)) {
      return false;
    }
    limited.leaveOut();
    Capture.note(severity, own);
    return true;
  }

  /** Returns the trace that it has so far. From then on, its context is fixed. */
  public @Nullable TraceContext currentTrace() {
    if (trace != null) {
      return trace;
    }
    context = contextOf(Context.empty());
    WorkScope work = WorkScope.in(context);
    return (work == null ? context : work.traced(context)).trace();
  }

  /**
   * Logs another framework's line. Sampling goes by its template.
   *
   * @param arguments scalars for the message, or null if the framework has filled that in
   */
  public void logLine(
      Instant timestamp,
      @Nullable String template,
      @Nullable String message,
      Object @Nullable [] arguments) {
    logNow(message, 0, null, null, arguments, timestamp, template);
  }

  /** The arguments are the first so many of two, or an array. */
  private void logNow(
      @Nullable String message,
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array,
      @Nullable Instant timestamp,
      @Nullable String madeFrom) {
    Entry entry;
    try {
      @Nullable Object[] given = argumentsOf(count, first, second, array);
      String template = String.valueOf(message);
      String statement =
          optional != null && optional.statement != null ? optional.statement : madeFrom;
      statement = statement == null ? template : statement;
      LogContext own = contextOf(Context.empty());
      if (!Capture.admits(this, statement, causeOf(given), own)) {
        return;
      }
      OptionalSettings finished = finish(given);
      Call call = finished == null ? this : new Call(this, finished);
      Object[] arguments = MessageText.snapshot(given, source.values().printer());
      entry = Capture.entryOf(call, statement, template, arguments, timestamp, own, true);
    } catch (Throwable fault) {
      countFault();
      return;
    }
    if (entry != null) {
      source.client().deliveries().offer(entry);
    }
  }

  /** Takes its arguments as {@link #logNow} does. */
  private Mono<Void> defer(
      boolean awaitsReceipt,
      @Nullable String message,
      int count,
      @Nullable Object first,
      @Nullable Object second,
      @Nullable Object @Nullable [] array) {
    try {
      @Nullable Object[] given =
          argumentsOf(
              count, first, second, array == null || array.length == 0 ? null : array.clone());
      String template = String.valueOf(message);
      RepeatLimiter.Statement limited = underLimit(template, causeOf(given));
      boolean inStorm = limited != null && !awaitsReceipt && limited.isAtLimit();
      for (int i = 0; limited != null && !inStorm && i < fields.size(); i++) {
        fields = fields.with(fields.key(i), source.values().unlessLazy(fields.value(i)));
      }
      OptionalSettings finished = finish(given);
      @Nullable Object[] arguments =
          inStorm ? given : MessageText.snapshot(given, source.values().printer());
      DeferredCall call = new DeferredCall(this, finished, template, arguments);
      return Mono.deferContextual(awaitsReceipt ? call::deliver : call);
    } catch (Throwable fault) {
      countFault();
      return awaitsReceipt ? DropErrors.fault() : Mono.empty();
    }
  }

  @CanIgnoreReturnValue
  private EntryBuilder markBroken() {
    optional = BROKEN;
    return this;
  }

  private EntryBuilder put(@Nullable String key, Object snapshot) {
    fields =
        fields.size() < Limits.FIELDS
            ? fields.with(String.valueOf(key), snapshot)
            : fields.with(Text.CUT, Text.CUT);
    return this;
  }

  private OptionalSettings optional() {
    try {
      optional = optional == null ? new OptionalSettings() : optional;
      return optional;
    } catch (Throwable fault) {
      optional = BROKEN;
      return BROKEN;
    }
  }

  /** The last argument stands in for a cause that is not set. */
  private @Nullable Throwable causeOf(@Nullable Object[] arguments) {
    int count = arguments.length;
    return cause() == null && count > 0 && arguments[count - 1] instanceof Throwable last
        ? last
        : cause();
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
   * Freezes the maps, and returns a copy of the optional settings, since the caller may go on using
   * the builder.
   */
  private @Nullable OptionalSettings finish(@Nullable Object[] arguments) {
    if (optional == BROKEN) {
      throw new IllegalStateException("A part of the entry was lost");
    }
    fields.freeze();
    labels.freeze();
    OptionalSettings own = optional == null ? null : optional.copy();
    Throwable cause = causeOf(arguments);
    SourceLocation caller =
        (own == null || own.sourceLocation == null) && source.needsCaller(severity, cause)
            ? FrameFilter.caller()
            : null;
    if (cause != null || caller != null) {
      own = own == null ? new OptionalSettings() : own;
      own.cause = cause;
      own.sourceLocation = caller == null ? own.sourceLocation : caller;
    }
    return own;
  }
}
