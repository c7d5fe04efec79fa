package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Messages;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One entry in the making: what logger, context and call say, merged in rising precedence. */
final class Assembly {
  /** The heap of an entry's fixed parts: itself, its timestamp, its payload and its two maps. */
  static final int BASE_WEIGHT = 200;

  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Duration FURTHEST_AHEAD = Duration.ofHours(24);

  /** Read in place of a call's missing extras; never written. */
  private static final Extras NO_EXTRAS = new Extras();

  private final Call call;
  private final @Nullable TraceContext trace;
  private final Extras extras;
  private final Instant timestamp;
  private final Details details;

  // The fitter replaces these when they are too large. Both maps are always frozen.
  String message;
  Pairs<Object> fields;
  Pairs<String> labels;

  Assembly(Call call, LogContext context) {
    this.call = call;
    this.extras = call.extras() == null ? NO_EXTRAS : call.extras();
    this.trace = call.trace() != null ? call.trace() : context.trace();
    this.message = Messages.format(call.template(), call.arguments());
    Source source = call.source();
    this.labels =
        source.labels().overriddenBy(Pairs.of(context.labels())).overriddenBy(call.labels());
    this.fields =
        source.fields().overriddenBy(Pairs.of(context.fields())).overriddenBy(call.fields());
    this.timestamp = timestamp();
    this.details = Clipping.details(extras, context, logName());

    Pairs<Object> own = Pairs.empty();
    if (!extras.text && extras.proto == null) {
      own =
          source
              .capture()
              .settings()
              .errorReports()
              .fields(call.severity(), extras.cause, details, context);
    } else if (extras.cause != null && isPlainText()) {
      message += "\n" + StackTraces.print(extras.cause);
    } else if (extras.cause != null) {
      own = own.with(ErrorReports.STACK_TRACE, StackTraces.print(extras.cause)).freeze();
    }
    fields = resolve(own, fields);
    if (extras.text || extras.proto != null) {
      moveFieldsToLabels();
    }
  }

  /** Returns the size, as {@link Values} defines it, of the parts that cannot be cut further. */
  long fixedSize() {
    long payload =
        extras.proto == null ? 0 : extras.proto.typeUrl().length() + extras.proto.value().length;
    return call.source().topic().length() + Clipping.sizeOf(details) + payload;
  }

  /** Returns a bound of those same parts' encoded length. */
  long fixedBytes() {
    return 3 * fixedSize() - (extras.proto == null ? 0 : 2L * extras.proto.value().length);
  }

  long size() {
    long size = fixedSize() + Values.sizeOf(message);
    for (int i = 0; i < fields.size(); i++) {
      size += fields.key(i).length() + Values.sizeOf(fields.value(i));
    }
    for (int i = 0; i < labels.size(); i++) {
      size += labels.key(i).length() + Values.sizeOf(labels.value(i));
    }
    return size;
  }

  Entry toEntry(long sequence, long size) {
    int weight = (int) (BASE_WEIGHT + 2 * size);
    return new Entry(
        sequence, call.severity(), timestamp, payload(), labels, trace, details, weight);
  }

  private Payload payload() {
    if (extras.proto != null) {
      return extras.proto;
    }
    return extras.text
        ? new Payload.Plain(message)
        : new Payload.Json(message, call.source().topic(), fields);
  }

  private boolean isPlainText() {
    return extras.text && extras.proto == null;
  }

  private Instant timestamp() {
    Instant now = Instant.now();
    Instant given = extras.timestamp;
    if (given == null) {
      return now;
    }
    if (given.isBefore(EARLIEST) || given.isAfter(now.plus(FURTHEST_AHEAD))) {
      ignore("timestamp", given.toString());
      return now;
    }
    return given;
  }

  private @Nullable LogName logName() {
    if (extras.logName == null) {
      return null;
    }
    LogName name = LogName.parse(extras.logName);
    if (name == null) {
      ignore("logName", extras.logName);
    }
    return name;
  }

  private void ignore(String setting, String value) {
    labels = labels.with(Marks.ignored(setting), Text.clip(value, Limits.NAME_BYTES)).freeze();
  }

  private void moveFieldsToLabels() {
    Pairs<String> moved = Pairs.<String>empty().with(Payload.Json.TOPIC, call.source().topic());
    if (extras.proto != null && !message.isEmpty()) {
      moved = moved.with(Payload.Json.MESSAGE, message);
      message = "";
    }
    for (int i = 0; i < fields.size(); i++) {
      moved = moved.with(fields.key(i), JsonValues.asText(fields.value(i)));
    }
    Pairs<String> all = labels;
    for (int i = 0; i < moved.size(); i++) {
      all = all.with(unusedKey(moved.key(i), all::containsKey), moved.value(i));
    }
    labels = all.freeze();
    fields = Pairs.empty();
  }

  /** Runs suppliers, copies the context's values, and moves the user's keys out of our way. */
  private static Pairs<Object> resolve(Pairs<Object> own, Pairs<Object> given) {
    if (own.isEmpty() && isResolved(given)) {
      return given;
    }
    Pairs<Object> resolved = own;
    for (int i = 0; i < given.size(); i++) {
      String key = given.key(i);
      if (isReserved(key) || own.containsKey(key)) {
        key = unusedKey(key, given::containsKey);
      }
      resolved = resolved.with(Text.clip(key, Limits.KEY_BYTES), Snapshots.of(given.value(i)));
    }
    return resolved.freeze();
  }

  private static boolean isResolved(Pairs<Object> fields) {
    for (int i = 0; i < fields.size(); i++) {
      String key = fields.key(i);
      if (!Values.isSnapshot(fields.value(i))
          || isReserved(key)
          || key.length() > Limits.KEY_BYTES / 3) {
        return false;
      }
    }
    return true;
  }

  private static boolean isReserved(String key) {
    return key.equals(Payload.Json.MESSAGE) || key.equals(Payload.Json.TOPIC);
  }

  private static String unusedKey(String key, Predicate<String> taken) {
    String candidate = key;
    while (taken.test(candidate)) {
      candidate += "_";
    }
    return candidate;
  }
}
