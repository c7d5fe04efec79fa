package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Marks;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One entry in the making: what logger, context and call say, merged in rising precedence. */
final class Assembly {
  private static final long EARLIEST_SECOND =
      Instant.parse("0001-01-01T00:00:00Z").getEpochSecond();
  private static final long NANOS_A_SECOND = 1_000_000_000;
  private static final long MOST_SECONDS_AHEAD = 24 * 3600;

  /** Read in place of a call's missing extras; never written. */
  private static final Extras NO_EXTRAS = new Extras();

  private final Call call;
  private final LoggerState source;
  private final LogContext context;
  private final Extras extras;

  /** Always frozen. */
  private Pairs<String> labels;

  private Assembly(Call call, LogContext context, Pairs<String> labels) {
    this.call = call;
    this.source = call.source;
    this.context = context;
    this.extras = call.extras == null ? NO_EXTRAS : call.extras;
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
    if (call.extras != null
        || source.scope() != null
        || !isResolved(fields)
        || (given != null && !isAccepted(given))) {
      return new Assembly(call, context, labels).entry(sequence, message, fields, given, trace);
    }
    // Most entries need no object but their own.
    long now = given == null ? nowInNanos() : 0;
    long second = given == null ? now / NANOS_A_SECOND : given.getEpochSecond();
    int nano = given == null ? (int) (now % NANOS_A_SECOND) : given.getNano();
    return Entry.of(
        sequence,
        call.severity,
        second,
        nano,
        source.topic(),
        message,
        fields,
        null,
        labels,
        trace,
        Clipping.details(NO_EXTRAS, context, source.logName()),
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
      Pairs<Object> fields,
      @Nullable Instant given,
      @Nullable TraceContext trace) {
    Instant timestamp = timestamp(extras.timestamp != null ? extras.timestamp : given);
    Details details = Clipping.details(extras, context, logName());
    Payload payload = payload(message, fields, details);
    return Entry.of(
        sequence,
        call.severity,
        timestamp,
        source.topic(),
        payload,
        labels,
        trace,
        details,
        source.bindings().redactor());
  }

  private Payload payload(String message, Pairs<Object> given, Details details) {
    Pairs<Object> own =
        source.scope() == null
            ? Pairs.empty()
            : Pairs.empty().with(Payload.Json.SCOPE, source.scope()).freeze();
    String stack = extras.cause == null ? null : stackOf(extras.cause);
    if (extras.proto == null && !extras.text) {
      own =
          own.overriddenBy(
              source
                  .capture()
                  .settings()
                  .errorReports()
                  .fields(call.severity, extras.cause, stack, details, context));
      return new Payload.Json(message, resolve(own, withProtoFields(given)));
    }

    own = own.with(Payload.Json.TOPIC, source.topic());
    if (extras.proto == null) {
      moveToLabels(resolve(own.freeze(), given));
      return new Payload.Plain(stack == null ? message : message + "\n" + stack);
    }
    own = message.isEmpty() ? own : own.with(Payload.Json.MESSAGE, message);
    own = stack == null ? own : own.with(Payload.Json.STACK_TRACE, stack);
    moveToLabels(resolve(own.freeze(), given));
    return extras.proto;
  }

  private String stackOf(Throwable cause) {
    StackTraces.Printed stack = StackTraces.print(cause);
    markIf(stack.cut());
    return stack.text();
  }

  private void markIf(boolean cut) {
    labels = cut ? labels.with(Marks.TRUNCATED, "true").freeze() : labels;
  }

  private Pairs<Object> withProtoFields(Pairs<Object> given) {
    if (extras.protoFields == null) {
      return given;
    }
    Pairs<Object> all = Pairs.of(extras.protoFields.fields());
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
    if (extras.logName == null) {
      return source.logName();
    }
    LogName name = LogName.parse(extras.logName);
    if (name == null) {
      ignore("logName", extras.logName);
    }
    return name;
  }

  private void ignore(String setting, String value) {
    labels = labels.with(Marks.ignored(setting), Text.clip(value, Limits.NAME_BYTES)).freeze();
    markIf(!Text.fits(value, Limits.NAME_BYTES));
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
  private Pairs<Object> resolve(Pairs<Object> own, Pairs<Object> given) {
    if (own.isEmpty() && isResolved(given)) {
      return given;
    }
    Pairs<Object> resolved = own;
    for (int i = 0; i < given.size(); i++) {
      String key = given.key(i);
      if (Payload.Json.isReserved(key) || own.containsKey(key)) {
        key = Keys.unused(key, given::containsKey);
      }
      resolved =
          resolved.with(
              Text.clip(key, Limits.KEY_BYTES),
              source.capture().snapshot(given.value(i), source.values()));
    }
    return resolved.freeze();
  }

  private static boolean isResolved(Pairs<Object> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String key = fields.key(i);
      if (!Values.isSnapshot(fields.value(i))
          || Payload.Json.isReserved(key)
          || key.length() > Limits.KEY_BYTES / 3) {
        return false;
      }
    }
    return true;
  }
}
