package dev.sluice.context;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.internal.HeaderNames;
import dev.sluice.context.internal.Pairs;
import dev.sluice.context.internal.SpanOwner;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * What the entries of one request or job have in common. Immutable: every {@code with} method
 * returns a copy.
 *
 * <p>It travels under one key of the Reactor {@link Context}, so it reaches the operators
 * <em>above</em> the {@code contextWrite} that sets it:
 *
 * <pre>{@code
 * log.atInfo().write("accepted")
 *     .contextWrite(LogContext.update(c -> c.withLabel("tenant", "acme")));
 * }</pre>
 */
public final class LogContext {
  private static final String REQUEST_ID_LABEL = "request_id";
  private static final LogContext EMPTY =
      new LogContext(null, null, null, Pairs.empty(), Pairs.empty(), null);

  /** A list with one of each type, so that work begun in other work does not keep that alive. */
  private record Attachment(Class<?> type, Object value, @Nullable Attachment earlier) {
    static @Nullable Attachment without(Class<?> type, @Nullable Attachment list) {
      if (list == null || list.type == type) {
        return list == null ? null : list.earlier;
      }
      return new Attachment(list.type, list.value, without(type, list.earlier));
    }
  }

  private final @Nullable TraceContext trace;
  private final @Nullable HttpRequestInfo httpRequest;
  private final @Nullable Operation operation;
  private final Pairs<String> labels;
  private final Pairs<@Nullable Object> fields;
  private final @Nullable Attachment attachments;

  private LogContext(
      @Nullable TraceContext trace,
      @Nullable HttpRequestInfo httpRequest,
      @Nullable Operation operation,
      Pairs<String> labels,
      Pairs<@Nullable Object> fields,
      @Nullable Attachment attachments) {
    this.trace = trace;
    this.httpRequest = httpRequest;
    this.operation = operation;
    this.labels = labels.freeze();
    this.fields = fields.freeze();
    this.attachments = attachments;
  }

  public static LogContext empty() {
    return EMPTY;
  }

  /** Returns the log context in a Reactor context, or the empty one. */
  public static LogContext from(ContextView view) {
    Object found = view.<Object>getOrDefault(LogContext.class, EMPTY);
    return found instanceof LogContext context ? context : EMPTY;
  }

  /** Returns a function for {@code contextWrite} that changes the subscriber's log context. */
  public static Function<Context, Context> update(UnaryOperator<LogContext> change) {
    requireNonNull(change, "change");
    return context -> change.apply(from(context)).storeIn(context);
  }

  /** Returns a Reactor context with this log context in place of any other. */
  public Context storeIn(Context context) {
    return context.put(LogContext.class, this);
  }

  public LogContext withTrace(@Nullable TraceContext trace) {
    return new LogContext(trace, httpRequest, operation, labels, fields, attachments);
  }

  /** Sets the request id, which entries carry as the label {@code request_id}. */
  public LogContext withRequestId(String requestId) {
    return withLabel(REQUEST_ID_LABEL, requestId);
  }

  /** Puts the request on <em>every</em> entry that is logged in this context. */
  public LogContext withHttpRequest(@Nullable HttpRequestInfo httpRequest) {
    return new LogContext(trace, httpRequest, operation, labels, fields, attachments);
  }

  public LogContext withOperation(@Nullable Operation operation) {
    return new LogContext(trace, httpRequest, operation, labels, fields, attachments);
  }

  /** Adds or replaces a label. Null becomes the text {@code null}. */
  public LogContext withLabel(@Nullable String key, @Nullable String value) {
    Pairs<String> more = labels.plus(String.valueOf(key), String.valueOf(value));
    return new LogContext(trace, httpRequest, operation, more, fields, attachments);
  }

  /**
   * Adds or replaces a payload field. The value is held by reference and read for each entry, so a
   * {@link Supplier} runs once per entry.
   */
  public LogContext withField(@Nullable String key, @Nullable Object value) {
    Pairs<@Nullable Object> more = fields.plus(String.valueOf(key), value);
    return new LogContext(trace, httpRequest, operation, labels, more, attachments);
  }

  /** Adds state that travels with the context but is never logged. Meant for adapters. */
  public <T> LogContext withAttachment(Class<T> type, T value) {
    Attachment more =
        new Attachment(type, requireNonNull(value, "value"), Attachment.without(type, attachments));
    return new LogContext(trace, httpRequest, operation, labels, fields, more);
  }

  public @Nullable TraceContext trace() {
    return trace;
  }

  public @Nullable String requestId() {
    return labels.get(REQUEST_ID_LABEL);
  }

  public @Nullable HttpRequestInfo httpRequest() {
    return httpRequest;
  }

  public @Nullable Operation operation() {
    return operation;
  }

  /** Returns the labels, unmodifiable and in the order in which they were first set. */
  public Map<String, String> labels() {
    return labels;
  }

  /** Returns the fields, unmodifiable and in the order in which they were first set. */
  public Map<String, @Nullable Object> fields() {
    return fields;
  }

  public <T> @Nullable T attachment(Class<T> type) {
    for (Attachment each = attachments; each != null; each = each.earlier()) {
      if (each.type() == type) {
        return type.cast(each.value());
      }
    }
    return null;
  }

  /**
   * Gives the carrier of one outgoing call or message the headers that pass this context on: {@code
   * traceparent}, {@code tracestate} and {@code X-Request-Id}, as far as it has them. Each call
   * gets a span id of its own, unless a tracer has started the span.
   */
  public void writeHeaders(BiConsumer<String, String> carrier) {
    TraceContext span =
        requireNonNullElse(attachment(SpanOwner.class), SpanOwner.NONE).spanOfCall(trace);
    if (span != null) {
      carrier.accept(HeaderNames.TRACEPARENT, span.toTraceparent());
      if (span.traceState() != null) {
        carrier.accept(HeaderNames.TRACESTATE, span.traceState());
      }
    }
    String id = requestId();
    if (id != null && HeaderNames.isSafeId(id)) {
      carrier.accept(HeaderNames.REQUEST_ID, id);
    }
  }

  @Override
  public String toString() {
    return "LogContext[trace=" + trace + ", labels=" + labels + ", fields=" + fields.keySet() + "]";
  }
}
