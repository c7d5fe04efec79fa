package dev.sluice.internal.work;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.SpanOwner;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** A message or a job as a unit of work: it has a name, and completes, fails or is cancelled. */
public final class NamedWork extends WorkUnit {
  public static final String NAME = "work";
  public static final String ID = "workId";
  public static final String ATTEMPT = "attempt";

  private final String name;
  private final @Nullable String id;
  private final int attempt;
  private volatile boolean quietIfEmpty;

  private NamedWork(
      WorkLogger logger,
      LogContext context,
      boolean keepsTrace,
      ContextView subscriberContext,
      String name,
      @Nullable String id,
      int attempt) {
    super(logger, context, keepsTrace, subscriberContext);
    this.name = Text.clip(name, Limits.NAME_BYTES);
    this.id = id == null ? null : Text.clip(id, Limits.NAME_BYTES);
    this.attempt = attempt;
    if (logger.settings.startEntry) {
      childEntry(Severity.INFO).log("{} started", this.name);
    }
  }

  /**
   * Begins the work in the subscriber's context or, without one, in the thread's.
   *
   * @param attempt zero if it is unknown
   */
  public static NamedWork begin(
      WorkLogger logger,
      String name,
      @Nullable String id,
      int attempt,
      Function<String, @Nullable String> carrier,
      ContextView subscriberContext) {
    Function<String, @Nullable String> headers = header -> lookUp(carrier, header);
    LogContext outer = logger.children.contextOf(subscriberContext);
    WorkScope outerWork = WorkScope.in(outer);
    TraceContext around = (outerWork == null ? outer : outerWork.traced(outer)).trace();
    TraceContext given = TraceHeaders.read(headers);
    boolean foreign = given != null && around != null && !given.traceId().equals(around.traceId());
    TraceContext trace = given != null ? given : SpanOwner.NONE.spanOfCall(around);

    // The labels of work that only happens to be around would be another request's.
    LogContext context =
        (foreign && outerWork != null ? LogContext.empty() : outer.withHttpRequest(null))
            .withTrace(trace != null ? trace : TraceContext.random())
            .withRequestId(Propagation.requestId(headers, foreign ? null : outer.requestId()));
    return new NamedWork(
        logger,
        logger.withHeaderLabels(context, headers),
        trace != null,
        subscriberContext,
        name,
        id,
        attempt);
  }

  /** Leaves out the entry if the work completes with nothing logged, as most runs of a timer do. */
  public void quietIfEmpty() {
    quietIfEmpty = true;
  }

  /** Ends it as completed or, given an error, as failed or cancelled. */
  public void end(@Nullable Throwable error) {
    if (error instanceof CancellationException || error instanceof InterruptedException) {
      cancel();
    } else if (error == null) {
      end(Severity.INFO, "completed", "{} completed", null);
    } else {
      end(Severity.ERROR, "error", "{} failed", error);
    }
  }

  public void cancel() {
    end(Severity.WARNING, "cancelled", "{} cancelled", null);
  }

  private void end(Severity ofOutcome, String outcome, String message, @Nullable Throwable error) {
    if (!claimEnd()) {
      return;
    }
    Severity severity = severity(ofOutcome);
    double share = close(error != null, severity);
    if (quietIfEmpty && ofOutcome == Severity.INFO && worst() == null && !hasAddedFields()) {
      return;
    }
    if (isLeftOut(share, severity)) {
      return;
    }
    EntryBuilder entry = entry(severity).field(NAME, name);
    if (id != null) {
      entry.field(ID, id);
    }
    if (attempt > 0) {
      entry.field(ATTEMPT, attempt);
    }
    entry.field("durationMs", NANOSECONDS.toMicros(elapsedNanos()) / 1000.0);
    entry.field("outcome", outcome);
    if (error != null) {
      ErrorField.put(entry, error, logger.settings.masker);
    }
    complete(entry, name, share).log(message, name);
  }

  /** A carrier such as a map heeds case, and many senders write names in lower case. */
  private static @Nullable String lookUp(Function<String, @Nullable String> carrier, String name) {
    String value = lookUpExactly(carrier, name);
    String lower = name.toLowerCase(Locale.ROOT);
    return value != null || lower.equals(name) ? value : lookUpExactly(carrier, lower);
  }

  private static @Nullable String lookUpExactly(
      Function<String, @Nullable String> carrier, String name) {
    try {
      return carrier.apply(name);
    } catch (Throwable fault) {
      return null;
    }
  }
}
