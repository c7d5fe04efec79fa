package dev.sluice.internal.entry;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A captured entry: immutable, and free of the caller's objects. The timestamp is spread over two
 * components, since each object in the queue is one more for the collector to copy.
 *
 * @param sequence its place in the client's call order, from which the insert id is made
 * @param fields frozen snapshots, of which none has a {@linkplain Keys#isReserved reserved} key
 * @param redaction what must be applied before any transport sees the entry
 * @param template what the message was made from, or the route or name of a unit of work; null if
 *     the message stands for itself
 * @param weight a bound of the heap that it keeps alive, in bytes
 */
public record Entry(
    long sequence,
    Severity severity,
    long epochSecond,
    int nano,
    String topic,
    String message,
    Pairs<Object> fields,
    Pairs<String> labels,
    @Nullable TraceContext trace,
    OptionalParts parts,
    @Nullable UnaryOperator<Entry> redaction,
    @Nullable String template,
    int weight) {
  /** Works out the weight. */
  public Entry(
      long sequence,
      Severity severity,
      long epochSecond,
      int nano,
      String topic,
      String message,
      Pairs<Object> fields,
      Pairs<String> labels,
      @Nullable TraceContext trace,
      OptionalParts parts,
      @Nullable UnaryOperator<Entry> redaction,
      @Nullable String template) {
    this(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        labels,
        trace,
        parts,
        redaction,
        template,
        EntryWeigher.of(topic, message, template, fields, labels, trace, parts));
  }

  /** Returns a copy that says as much of this as its kind of payload has room for. */
  public Entry with(String message, Pairs<Object> fields, Pairs<String> labels) {
    return with(
        topic,
        parts.proto() == null ? message : "",
        parts.isJson() ? fields : Pairs.empty(),
        labels,
        parts);
  }

  public Entry with(
      String topic,
      String message,
      Pairs<Object> fields,
      Pairs<String> labels,
      OptionalParts parts) {
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        labels,
        trace,
        parts,
        redaction,
        template);
  }

  public Entry with(Severity severity, @Nullable TraceContext trace) {
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        labels,
        trace,
        parts,
        redaction,
        template);
  }

  public Entry withTemplate(@Nullable String template) {
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        labels,
        trace,
        parts,
        redaction,
        template);
  }

  public Entry withoutRedaction() {
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        labels,
        trace,
        parts,
        null,
        template,
        weight);
  }

  /** Returns the fields, and before them any error in Google's form. */
  public Pairs<Object> fieldsWithError() {
    return parts.error() == null ? fields : ErrorFields.of(parts.error()).overriddenBy(fields);
  }

  /** Makes ordinary fields of the error, for the rare step that must change those. */
  public Entry withErrorAsFields() {
    return parts.error() == null
        ? this
        : with(topic, message, fieldsWithError(), labels, parts.withoutError());
  }

  /** Returns the exception, or else what a field says that holds one as text. */
  public @Nullable ThrowableSnapshot thrown() {
    if (parts.error() != null && parts.error().thrown() != null) {
      return parts.error().thrown();
    }
    return fields.get(Keys.STACK_TRACE) instanceof String text
        ? ThrowableSnapshot.parse(text)
        : null;
  }

  public Instant timestamp() {
    return Instant.ofEpochSecond(epochSecond, nano);
  }

  /** It needs no memory. */
  public long epochMilli() {
    return epochSecond * 1000 + nano / 1_000_000;
  }
}
