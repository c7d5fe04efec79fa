package dev.sluice.internal.entry;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A captured entry: immutable, and free of the caller's objects. Its timestamp and a JSON payload
 * are spread over its own components, since each object in the queue is one more for the collector
 * to copy.
 *
 * @param sequence its place in the client's call order, from which the insert id is made
 * @param otherPayload null for JSON
 * @param redaction what must be applied before any transport sees the entry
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
    @Nullable Payload otherPayload,
    Pairs<String> labels,
    @Nullable TraceContext trace,
    Details details,
    @Nullable UnaryOperator<Entry> redaction,
    int weight) {

  /** Works out the weight. */
  public static Entry of(
      long sequence,
      Severity severity,
      Instant timestamp,
      String topic,
      Payload payload,
      Pairs<String> labels,
      @Nullable TraceContext trace,
      Details details,
      @Nullable UnaryOperator<Entry> redaction) {
    return of(
        sequence,
        severity,
        timestamp.getEpochSecond(),
        timestamp.getNano(),
        topic,
        payload.message(),
        payload.fields(),
        payload instanceof Payload.Json ? null : payload,
        labels,
        trace,
        details,
        redaction);
  }

  /** Likewise, for a caller that has made no object of the timestamp or the payload. */
  public static Entry of(
      long sequence,
      Severity severity,
      long epochSecond,
      int nano,
      String topic,
      String message,
      Pairs<Object> fields,
      @Nullable Payload otherPayload,
      Pairs<String> labels,
      @Nullable TraceContext trace,
      Details details,
      @Nullable UnaryOperator<Entry> redaction) {
    long weight =
        Weights.ofContent(topic, message, fields, labels)
            + Weights.ofRest(otherPayload, trace, details);
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        otherPayload,
        labels,
        trace,
        details,
        redaction,
        (int) Math.min(Integer.MAX_VALUE, weight));
  }

  /** Returns a copy that says something else. Both maps must be frozen. */
  public Entry with(String message, Pairs<Object> fields, Pairs<String> labels) {
    return of(
        sequence,
        severity,
        timestamp(),
        topic,
        payload().with(message, fields),
        labels,
        trace,
        details,
        redaction);
  }

  /** Returns a copy for an entry in which redaction has found nothing. */
  public Entry withoutRedaction() {
    return new Entry(
        sequence,
        severity,
        epochSecond,
        nano,
        topic,
        message,
        fields,
        otherPayload,
        labels,
        trace,
        details,
        null,
        weight);
  }

  public Instant timestamp() {
    return Instant.ofEpochSecond(epochSecond, nano);
  }

  /** It needs no memory. */
  public long epochMilli() {
    return epochSecond * 1000 + nano / 1_000_000;
  }

  public Payload payload() {
    return otherPayload != null ? otherPayload : new Payload.Json(message, fields);
  }
}
