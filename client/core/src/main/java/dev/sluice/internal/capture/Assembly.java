package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One entry in the making: what logger, context and call say, merged in rising precedence. */
final class Assembly {
  private static final long EARLIEST_SECOND =
      Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long NANOS_A_SECOND = 1_000_000_000;
  private static final long MOST_SECONDS_AHEAD = 24 * 3600;

  /** Read in place of a call's missing ones; never written. */
  private static final OptionalSettings UNSET = new OptionalSettings();

  private final Call call;
  private final LoggerState source;
  private final LogContext context;
  private final OptionalSettings optional;
  private final TextLimiter limiter = new TextLimiter(UnaryOperator.identity());

  /** Always frozen. */
  private Pairs<String> labels;

  private Assembly(Call call, LogContext context, Pairs<String> labels) {
    this.call = call;
    this.source = call.source;
    this.context = context;
    this.optional = call.optional == null ? UNSET : call.optional;
    this.labels = labels;
  }

  /** The result may still be too large. */
  static Entry of(
      Call call, String message, @Nullable Instant given, LogContext context, long sequence) {
    LoggerState source = call.source;
    Pairs<String> labels =
        source.labels().overriddenBy(Pairs.of(context.labels())).overriddenBy(call.labels);
    Pairs<Object> fields =
        source
            .bindings()
            .fields()
            .overriddenBy(Pairs.of(context.fields()))
            .overriddenBy(call.fields);
    TraceContext trace = call.trace != null ? call.trace : context.trace();
    if (call.optional != null
        || source.scope() != null
        || source.logName() != null
        || context.httpRequest() != null
        || context.operation() != null
        || !isResolved(fields)
        || (given != null && !isAccepted(given))) {
      return new Assembly(call, context, labels).entry(sequence, message, fields, given, trace);
    }
    // Most entries need no object but their own.
    long now = given == null ? nowInNanos() : 0;
    long second = given == null ? now / NANOS_A_SECOND : given.getEpochSecond();
    int nano = given == null ? (int) (now % NANOS_A_SECOND) : given.getNano();
    return new Entry(
        sequence,
        call.severity,
        second,
        nano,
        source.topic(),
        message,
        fields,
        labels,
        trace,
        OptionalParts.NONE,
        source.bindings().redactor());
  }

  /** On its own, so that the compiler sees that the instant needs no object. */
  private static long nowInNanos() {
    Instant now = Instant.now();
    return now.getEpochSecond() * NANOS_A_SECOND + now.getNano();
  }

  private Entry entry(
      long sequence,
      String message,
      Pairs<Object> given,
      @Nullable Instant logged,
      @Nullable TraceContext trace) {
    Instant time = timestamp(optional.timestamp != null ? optional.timestamp : logged);
    ThrowableSnapshot thrown = optional.cause == null ? null : snapshotOf(optional.cause);
    OptionalParts parts = parts(thrown);
    Pairs<Object> own =
        source.scope() == null ? Pairs.empty() : Pairs.empty().plus(Keys.SCOPE, source.scope());
    Pairs<Object> fields = Pairs.empty();
    String shown = message;
    if (parts.isJson()) {
      fields = resolve(own, withProtoFields(given), parts.error());
    } else if (parts.proto() == null) {
      moveToLabels(resolve(own.plus(Keys.TOPIC, source.topic()), given, null));
      shown = thrown == null ? message : message + "\n" + thrown.print();
    } else {
      own = own.plus(Keys.TOPIC, source.topic());
      own = message.isEmpty() ? own : own.plus(Keys.MESSAGE, message);
      moveToLabels(
          resolve(thrown == null ? own : own.plus(Keys.STACK_TRACE, thrown.print()), given, null));
      shown = "";
    }
    markIf(limiter.hasCut());
    return new Entry(
        sequence,
        call.severity,
        time.getEpochSecond(),
        time.getNano(),
        source.topic(),
        shown,
        fields,
        labels,
        trace,
        parts,
        source.bindings().redactor());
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
    return parts.isEmpty() ? OptionalParts.NONE : parts;
  }

  /** Returns null for an entry that is no event in Error Reporting. */
  private @Nullable ErrorEvent error(
      @Nullable ThrowableSnapshot thrown,
      @Nullable SourceLocation caller,
      @Nullable HttpRequestInfo given) {
    CaptureSettings settings = source.client().settings();
    SourceLocation location = null;
    if (settings.reportsByLocation(call.severity, optional.cause)) {
      // An operator has no caller on the stack, so there the exception's class stands for it.
      location =
          caller != null && !caller.function().isEmpty()
              ? caller
              : optional.cause == null
                  ? null
                  : new SourceLocation("", 0, optional.cause.getClass().getName());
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
    ThrowableReader reader = new ThrowableReader();
    ThrowableSnapshot thrown = reader.read(cause);
    markIf(reader.hasCut());
    return thrown;
  }

  private void markIf(boolean cut) {
    labels = cut ? labels.plus(ChangeLabels.TRUNCATED, "true") : labels;
  }

  private Pairs<Object> withProtoFields(Pairs<Object> given) {
    if (optional.protoFields == null) {
      return given;
    }
    Pairs<Object> all = optional.protoFields.fields();
    for (int i = 0; i < given.size(); i++) {
      all = all.with(Keys.unused(given.key(i), all::containsKey), given.value(i));
    }
    return all.freeze();
  }

  private Instant timestamp(@Nullable Instant given) {
    if (given != null && isAccepted(given)) {
      return given;
    }
    if (given != null) {
      ignore("timestamp", given.toString());
    }
    return Instant.now();
  }

  private static boolean isAccepted(Instant timestamp) {
    long second = timestamp.getEpochSecond();
    return second >= EARLIEST_SECOND
        && second < System.currentTimeMillis() / 1000 + MOST_SECONDS_AHEAD;
  }

  private @Nullable LogName logName() {
    if (optional.logName == null) {
      return source.logName();
    }
    LogName name = LogName.parse(optional.logName);
    if (name == null) {
      ignore("logName", optional.logName);
    }
    return name;
  }

  private void ignore(String setting, String value) {
    labels = labels.plus(ChangeLabels.ignored(setting), limiter.name(value));
  }

  private void moveToLabels(Pairs<Object> fields) {
    Pairs<String> all = labels;
    for (int i = 0; i < fields.size(); i++) {
      all =
          all.with(
              Keys.unused(fields.key(i), all::containsKey), JsonValues.asText(fields.value(i)));
    }
    labels = all.freeze();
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
      resolved = resolved.with(Text.clip(key, Limits.KEY_BYTES), source.snapshot(given.value(i)));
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
