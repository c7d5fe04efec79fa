package dev.sluice.internal.entry;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A captured entry: immutable, and free of the caller's objects.
 *
 * @param sequence its place in the client's call order, from which the insert id is made
 * @param redaction what must be applied before any transport sees the entry
 * @param weight a bound of the heap that it keeps alive, in bytes
 */
public record Entry(
    long sequence,
    Severity severity,
    Instant timestamp,
    String topic,
    Payload payload,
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
    return new Entry(
        sequence,
        severity,
        timestamp,
        topic,
        payload,
        labels,
        trace,
        details,
        redaction,
        Weights.of(topic, payload, labels, trace, details));
  }

  /** Returns a copy that says something else. Both maps must be frozen. */
  public Entry with(String message, Pairs<Object> fields, Pairs<String> labels) {
    return of(
        sequence,
        severity,
        timestamp,
        topic,
        payload.with(message, fields),
        labels,
        trace,
        details,
        redaction);
  }

  public String message() {
    return payload.message();
  }

  public Pairs<Object> fields() {
    return payload.fields();
  }
}
