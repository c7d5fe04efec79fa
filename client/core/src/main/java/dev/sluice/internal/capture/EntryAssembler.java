package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.ErrorEvent;
import dev.sluice.internal.entry.ErrorFields;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.entry.TextLimiter;
import dev.sluice.internal.entry.ThrowableSnapshot;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes one entry of what logger, context and call say, merged in rising precedence. */
final class EntryAssembler {
  private static final long EARLIEST_SECOND =
      Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long NANOS_A_SECOND = 1_000_000_000;
  private static final long MOST_SECONDS_AHEAD = 24 * 3600;

  /** Read in place of a call's missing ones; never written. */
  private static final OptionalSettings UNSET = new OptionalSettings();

  private final Call call;
  private final LogContext context;
  private final OptionalSettings optional;
  private final TextLimiter limiter = new TextLimiter(UnaryOperator.identity());

  // What completing the entry changes. The maps are always frozen.
  private String message;
  private Pairs<Object> fields;
  private Pairs<String> labels;

  private EntryAssembler(
      Call call, LogContext context, String message, Pairs<Object> fields, Pairs<String> labels) {
    this.call = call;
    this.context = context;
    this.optional = call.optional == null ? UNSET : call.optional;
    this.message = message;
    this.fields = fields;
    this.labels = labels;
  }

  /** The result may still be too large. */
  @SuppressWarnings("ReferenceEquality")
  static Entry of(
      Call call,
      String statement,
      String message,
      @Nullable Instant logged,
      LogContext context,
      long sequence) {
    LoggerState source = call.source;
    String template =
        statement == message || statement.length() > Limits.NAME_BYTES ? null : statement;
    Pairs<String> labels =
        source.labels().overriddenBy(Pairs.of(context.labels())).overriddenBy(call.labels);
    Pairs<Object> fields =
        source
            .bindings()
            .fields()
            .overriddenBy(Pairs.of(context.fields()))
            .overriddenBy(call.fields);
    Instant time =
        call.optional != null && call.optional.timestamp != null ? call.optional.timestamp : logged;
    if (time != null && !isAccepted(time)) {
      labels = labels.plus(ChangeLabels.ignored("timestamp"), time.toString());
      time = null;
    }
    OptionalParts parts = OptionalParts.NONE;
    // Most entries need no object but their own.
    if (call.optional != null
        || source.scope() != null
        || source.logName() != null
        || context.httpRequest() != null
        || context.operation() != null
        || !isResolved(fields)) {
      EntryAssembler assembler = new EntryAssembler(call, context, message, fields, labels);
      parts = assembler.complete();
      message = assembler.message;
      fields = assembler.fields;
      labels = assembler.labels;
    }
    long now = time == null ? nowInNanos() : 0;
    return new Entry(
        sequence,
        call.severity,
        time == null ? now / NANOS_A_SECOND : time.getEpochSecond(),
        time == null ? (int) (now % NANOS_A_SECOND) : time.getNano(),
        source.topic(),
        message,
        fields,
        labels,
        call.trace != null ? call.trace : context.trace(),
        parts,
        source.bindings().redactor(),
        template);
  }

  /** On its own, so that the compiler sees that the instant needs no object. */
  private static long nowInNanos() {
    Instant now = Instant.now();
    return now.getEpochSecond() * NANOS_A_SECOND + now.getNano();
  }

  /** Fits message, fields and labels to the kind of payload, and returns the other parts. */
  private OptionalParts complete() {
    LoggerState source = call.source;
    ThrowableSnapshot thrown = optional.cause == null ? null : snapshotOf(optional.cause);
    OptionalParts parts = parts(thrown);
    Pairs<Object> own =
        source.scope() == null ? Pairs.empty() : Pairs.empty().plus(Keys.SCOPE, source.scope());
    if (parts.isJson()) {
      if (optional.protoFields != null) {
        fields = beside(optional.protoFields.fields(), fields, value -> value);
      }
      fields = resolve(own, fields, parts.error());
    } else if (parts.proto() == null) {
      moveFieldsToLabels(own.plus(Keys.TOPIC, source.topic()));
      message = thrown == null ? message : message + "\n" + thrown.print();
    } else {
      own = own.plus(Keys.TOPIC, source.topic());
      own = message.isEmpty() ? own : own.plus(Keys.MESSAGE, message);
      moveFieldsToLabels(thrown == null ? own : own.plus(Keys.STACK_TRACE, thrown.print()));
      message = "";
    }
    markIf(limiter.hasCut());
    return parts;
  }

  private OptionalParts parts(@Nullable ThrowableSnapshot thrown) {
    HttpRequestInfo request =
        limiter.apply(optional.httpRequest != null ? optional.httpRequest : context.httpRequest());
    SourceLocation location = limiter.apply(optional.sourceLocation);
    OptionalParts parts =
        new OptionalParts(
            request,
            limiter.apply(optional.operation != null ? optional.operation : context.operation()),
            location,
            logName(),
            optional.resource,
            optional.insertId == null || optional.insertId.isEmpty()
                ? null
                : limiter.name(optional.insertId),
            optional.text && optional.proto == null,
            optional.proto,
            optional.text || optional.proto != null ? null : error(thrown, location, request));
    return parts.equals(OptionalParts.NONE) ? OptionalParts.NONE : parts;
  }

  /** Returns null for an entry that is no event in Error Reporting. */
  private @Nullable ErrorEvent error(
      @Nullable ThrowableSnapshot thrown,
      @Nullable SourceLocation caller,
      @Nullable HttpRequestInfo given) {
    CaptureSettings settings = call.source.client().settings();
    SourceLocation location = null;
    if (settings.reportsByLocation(call.severity, optional.cause)) {
      if (caller != null && !caller.function().isEmpty()) {
        location = caller;
      } else if (optional.cause != null) {
        // An operator has no caller on the stack, so there the exception's class stands for it.
        location = new SourceLocation("", 0, optional.cause.getClass().getName());
      }
    }
    if (thrown == null && location == null) {
      return null;
    }
    WorkScope work = WorkScope.in(context);
    return new ErrorEvent(
        settings.service(),
        thrown,
        location,
        given == null && work != null ? limiter.apply(work.request()) : given);
  }

  private ThrowableSnapshot snapshotOf(Throwable cause) {
    ThrowableReader reader =
        new ThrowableReader(call.source.client().settings().foldsStackTraces());
    ThrowableSnapshot thrown = reader.read(cause);
    markIf(reader.hasCut());
    return thrown;
  }

  private void markIf(boolean cut) {
    labels = cut ? labels.plus(ChangeLabels.TRUNCATED, "true") : labels;
  }

  private static boolean isAccepted(Instant timestamp) {
    long second = timestamp.getEpochSecond();
    return second >= EARLIEST_SECOND
        && second < System.currentTimeMillis() / 1000 + MOST_SECONDS_AHEAD;
  }

  private @Nullable LogName logName() {
    if (optional.logName == null) {
      return call.source.logName();
    }
    LogName name = LogName.parse(optional.logName);
    if (name == null) {
      labels = labels.plus(ChangeLabels.ignored("logName"), limiter.name(optional.logName));
    }
    return name;
  }

  private void moveFieldsToLabels(Pairs<Object> own) {
    labels = beside(labels, resolve(own, fields, null), JsonValues::asText);
    fields = Pairs.empty();
  }

  /** Returns both maps in one, in which a key that the first has is made unique in the second. */
  private static <V> Pairs<V> beside(
      Pairs<V> first, Pairs<Object> second, Function<Object, V> convert) {
    Pairs<V> all = first;
    for (int i = 0; i < second.size(); i++) {
      all = all.with(Keys.unused(second.key(i), all::containsKey), convert.apply(second.value(i)));
    }
    return all.freeze();
  }

  /** Runs suppliers, copies the context's values, and moves the user's keys out of our way. */
  private Pairs<Object> resolve(
      Pairs<Object> own, Pairs<Object> given, @Nullable ErrorEvent error) {
    if (own.isEmpty() && error == null && isResolved(given)) {
      return given;
    }
    Pairs<Object> resolved = own;
    for (int i = 0; i < given.size(); i++) {
      String key = given.key(i);
      if (Keys.isReserved(key) || own.containsKey(key) || ErrorFields.has(error, key)) {
        key = Keys.unused(key, given::containsKey);
      }
      resolved =
          resolved.with(Text.clip(key, Limits.KEY_BYTES), call.source.snapshot(given.value(i)));
    }
    return resolved.freeze();
  }

  private static boolean isResolved(Pairs<Object> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String key = fields.key(i);
      if (!Values.isSnapshot(fields.value(i))
          || Keys.isReserved(key)
          || key.length() > Limits.KEY_BYTES / 3) {
        return false;
      }
    }
    return true;
  }
}
