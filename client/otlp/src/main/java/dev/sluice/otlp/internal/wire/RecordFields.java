package dev.sluice.otlp.internal.wire;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.protobuf.WireBuffer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a {@code LogRecord}, and how to write those that are the same in each profile. */
final class RecordFields {
  static final int BODY = 5;
  static final int ATTRIBUTES = 6;

  private static final int TIME = 1;
  private static final int SEVERITY_NUMBER = 2;
  private static final int SEVERITY_TEXT = 3;
  private static final int FLAGS = 8;
  private static final int TRACE_ID = 9;
  private static final int SPAN_ID = 10;
  private static final int OBSERVED_TIME = 11;

  private static final int SAMPLED = 1;

  /** Both of a severity's fields, by its ordinal. */
  private static final byte[][] SEVERITIES =
      Stream.of(Severity.values()).map(RecordFields::encode).toArray(byte[][]::new);

  private RecordFields() {}

  /** The observed time is the entry's too, so that a retry repeats the record exactly. */
  static void timeAndSeverity(WireBuffer out, Entry entry) {
    long time = entry.epochSecond() * 1_000_000_000 + entry.nano();
    if (entry.epochSecond() >= 0 && time > 0) { // The field has no sign, and zero means unknown.
      out.fixed64(TIME, time);
      out.fixed64(OBSERVED_TIME, time);
    } else {
      out.fixed64(OBSERVED_TIME, MILLISECONDS.toNanos(System.currentTimeMillis()));
    }
    out.append(SEVERITIES[entry.severity().ordinal()]);
  }

  static void trace(WireBuffer out, @Nullable TraceContext trace) {
    if (trace == null) {
      return;
    }
    id(out, TRACE_ID, trace.traceId());
    if (trace.spanId() != null) {
      id(out, SPAN_ID, trace.spanId());
    }
    if (trace.sampled()) {
      out.fixed32(FLAGS, SAMPLED);
    }
  }

  /** Writes an entry's message as the body, or else the protobuf payload that takes its place. */
  static void plainBody(WireBuffer out, KeyValues values, Entry entry) {
    ProtoPayload proto = entry.parts().proto();
    if (proto == null) {
      values.value(out, BODY, entry.message());
    } else {
      values.value(
          out, BODY, Pairs.empty().with("@type", proto.typeUrl()).with("value", proto.value()));
    }
  }

  private static void id(WireBuffer out, int field, String hex) {
    int mark = out.begin(field);
    int at = out.skip(hex.length() / 2);
    byte[] bytes = out.array();
    for (int i = 0; i < hex.length(); i += 2) {
      bytes[at++] = (byte) (digit(hex.charAt(i)) << 4 | digit(hex.charAt(i + 1)));
    }
    out.end(mark);
  }

  /** Without a branch, which random digits would make the processor miss. */
  private static int digit(char hex) {
    return (hex & 15) + 9 * (hex >> 6);
  }

  private static byte[] encode(Severity severity) {
    WireBuffer out = new WireBuffer(0);
    out.varint(SEVERITY_NUMBER, numberOf(severity));
    out.string(SEVERITY_TEXT, severity.name());
    return out.copyFrom(0);
  }

  /**
   * Google's exporter reads these back as they were, which it would not OpenTelemetry's for syslog.
   */
  private static int numberOf(Severity severity) {
    return switch (severity) {
      case TRACE -> 1;
      case DEBUG -> 5;
      case INFO -> 9;
      case NOTICE -> 11;
      case WARNING -> 13;
      case ERROR -> 17;
      case CRITICAL -> 21;
      case ALERT -> 23;
      case EMERGENCY -> 24;
    };
  }
}
