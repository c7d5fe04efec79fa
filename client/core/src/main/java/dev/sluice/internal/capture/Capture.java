package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.EmptyValues;
import dev.sluice.internal.value.MessageText;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a call through level, sampling and enhancers, to the entry that is to be queued. A call's
 * <em>statement</em> is the template that its message was made from.
 */
final class Capture {
  private Capture() {}

  /** Whether the call is to become an entry, as far as that is known before anything is copied. */
  static boolean admits(
      Call call, String statement, @Nullable Throwable cause, LogContext context) {
    LoggerState source = call.source;
    if (!source.gate().logs(call.severity, context)) {
      return source.buffers(call.severity, context);
    }
    Sampler sampler = source.client().settings().sampler();
    if (sampler == null || call.isNeverThinned()) {
      return true;
    }
    if (!sampler.admits(call.severity, source.topic(), statement)) {
      source.client().deliveries().countSampledOut();
      return false;
    }
    BooleanSupplier limit = call.underLimit(statement, cause);
    if (limit == null || waits(source, call.severity, context) || limit.getAsBoolean()) {
      return true;
    }
    note(call.severity, context);
    return false;
  }

  /**
   * Returns null if there is nothing to send now. A null timestamp stands for now.
   *
   * @param mayWait whether the entry may be kept until it is known whether its work is sampled
   */
  static @Nullable Entry entryOf(
      Call call,
      String statement,
      String template,
      @Nullable Object[] arguments,
      @Nullable Instant timestamp,
      LogContext context,
      boolean mayWait) {
    LoggerState source = call.source;
    WorkScope work = WorkScope.in(context);
    boolean belowLevel = !source.gate().logs(call.severity, context);
    if (belowLevel && !source.buffers(call.severity, context)) {
      return null;
    }
    String message = MessageText.format(template, arguments, source.values().printer());
    Entry entry =
        build(call, statement, message, timestamp, work == null ? context : work.traced(context));
    if (entry == null || work == null) {
      return entry;
    }
    if (belowLevel) {
      work.buffer(entry, limitOf(call, statement));
      return null;
    }
    work.note(entry.severity());
    if (!mayWait) {
      work.keep();
    } else if (waits(source, entry.severity(), context)) {
      work.addWaiting(entry, limitOf(call, statement));
      return null;
    }
    return entry;
  }

  /** Whether such an entry would wait to learn if its work is sampled. */
  static boolean waits(LoggerState source, Severity severity, LogContext context) {
    WorkScope work = WorkScope.in(context);
    return work != null && work.waits(severity, source.client().deliveries());
  }

  /** An entry that is left out still tells how its work went. */
  static void note(Severity severity, LogContext context) {
    WorkScope work = WorkScope.in(context);
    if (work != null) {
      work.note(severity);
    }
  }

  /** A buffered entry counts against the limit only if it comes to be sent. */
  private static @Nullable BooleanSupplier limitOf(Call call, String statement) {
    return call.isNeverThinned() ? null : call.underLimit(statement, call.cause());
  }

  /** Returns null if an enhancer vetoes the entry. */
  private static @Nullable Entry build(
      Call call,
      String statement,
      String message,
      @Nullable Instant timestamp,
      LogContext context) {
    ClientState client = call.source.client();
    long sequence = client.deliveries().nextSequence();
    Entry entry = EntryAssembler.of(call, statement, message, timestamp, context, sequence);
    if (!client.settings().enhancers().isEmpty()) {
      entry = EntryEditor.enhance(entry, call.source, context);
    }
    if (entry != null && client.settings().omitEmptyValues()) {
      entry =
          entry.with(
              entry.message(), Pairs.of(EmptyValues.omitFrom(entry.fields())), entry.labels());
    }
    return entry == null ? null : Fitter.fitToQueue(entry, client.settings().maxEntryWeight());
  }
}
