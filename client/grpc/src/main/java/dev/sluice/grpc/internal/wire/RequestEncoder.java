package dev.sluice.grpc.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Any;
import com.google.protobuf.Timestamp;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Values;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;

/**
 * Writes a batch as a {@code WriteLogEntriesRequest}, without generated objects. The same batch
 * always gives the same bytes, so a retry repeats ids and timestamps. One thread at a time.
 */
public final class RequestEncoder {
  private final Defaults defaults;
  private final InsertIds insertIds;
  private final byte[] tracePrefix;

  /** The fields that every request starts with. */
  private final byte[] header;

  /** The buffers of the last few requests that were closed, on whichever thread. */
  private final Queue<WireBuffer> spares = new MpmcAtomicArrayQueue<>(4);

  private final Repeats members = new Repeats();
  private final Repeats labels = new Repeats();
  private final Repeats traces = new Repeats();
  private final Repeats logNames = new Repeats();
  private int lastSize;

  /** Encoders with the same insert ids give an entry the same id, so a retry stays a duplicate. */
  public RequestEncoder(Defaults defaults, InsertIds insertIds) {
    this.defaults = defaults;
    this.insertIds = insertIds;
    this.tracePrefix = defaults.tracePrefix().getBytes(UTF_8);
    WireBuffer out = new WireBuffer(256);
    out.string(
        WriteLogEntriesRequest.LOG_NAME_FIELD_NUMBER,
        new LogName(null, defaults.logId()).under(defaults.parent()));
    DetailsEncoder.resource(out, WriteLogEntriesRequest.RESOURCE_FIELD_NUMBER, defaults.resource());
    out.flag(WriteLogEntriesRequest.PARTIAL_SUCCESS_FIELD_NUMBER, true);
    this.header = Arrays.copyOf(out.array(), out.size());
  }

  public Defaults defaults() {
    return defaults;
  }

  /** Returns the bytes. Closing the stream frees its buffer for the next request. */
  public InputStream encode(List<Entry> batch) {
    WireBuffer out = spareBuffer();
    write(out, batch);
    return lend(out);
  }

  /** Returns the bytes of a request from the spool, with what it lacked when it was written. */
  public InputStream encode(SpoolCodec.Request stored) {
    WireBuffer out = spareBuffer();
    if (StoredRequests.isUnfiled(stored)) {
      StoredRequests.writeFiled(out, stored, defaults);
    } else {
      out.append(stored.header());
      stored
          .entries()
          .forEach(entry -> out.bytes(WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER, entry));
    }
    return lend(out);
  }

  /** Returns the bytes in a buffer that the next request takes again. */
  public ByteBuffer encodeInPlace(List<Entry> batch) {
    WireBuffer out = spareBuffer();
    write(out, batch);
    spares.offer(out);
    return ByteBuffer.wrap(out.array(), 0, out.size());
  }

  private WireBuffer spareBuffer() {
    WireBuffer out =
        Objects.requireNonNullElseGet(spares.poll(), () -> new WireBuffer(lastSize + lastSize / 8));
    out.clear();
    return out;
  }

  private InputStream lend(WireBuffer out) {
    lastSize = out.size();
    return new EncodedRequest(out, spares::offer);
  }

  private void write(WireBuffer out, List<Entry> batch) {
    out.append(header);
    boolean crowded = hasCrowdedLabels(batch);
    if (!crowded) {
      StructEncoder.labels(out, WriteLogEntriesRequest.LABELS_FIELD_NUMBER, defaults.labels());
    }
    for (Entry entry : batch) {
      int mark = out.begin(WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER);
      entry(out, entry);
      if (crowded) {
        defaultLabelsThatFit(out, defaults.labels(), entry.labels());
      }
      out.end(mark);
    }
  }

  private void entry(WireBuffer out, Entry entry) {
    out.varint(LogEntry.SEVERITY_FIELD_NUMBER, numberOf(entry.severity()));
    Instant timestamp = entry.timestamp();
    int time = out.begin(LogEntry.TIMESTAMP_FIELD_NUMBER);
    out.varintUnlessZero(Timestamp.SECONDS_FIELD_NUMBER, timestamp.getEpochSecond());
    out.varintUnlessZero(Timestamp.NANOS_FIELD_NUMBER, timestamp.getNano());
    out.end(time);
    insertId(out, entry);
    payload(out, entry.payload(), entry.topic());
    for (int i = 0; i < entry.labels().size(); i++) {
      label(out, entry.labels().key(i), entry.labels().value(i));
    }
    if (entry.trace() != null) {
      trace(out, entry.trace());
    }
    if (entry.details().logName() != null) {
      logName(out, entry.details().logName());
    }
    DetailsEncoder.write(out, entry.details());
  }

  private void logName(WireBuffer out, LogName name) {
    int start = out.size();
    if (!logNames.replay(out, name.id(), name)) {
      out.string(LogEntry.LOG_NAME_FIELD_NUMBER, name.under(defaults.parent()));
      logNames.keep(out, start, name.id(), name);
    }
  }

  private void label(WireBuffer out, String key, String value) {
    int start = out.size();
    if (!labels.replay(out, key, value)) {
      StructEncoder.label(out, LogEntry.LABELS_FIELD_NUMBER, key, value);
      labels.keep(out, start, key, value);
    }
  }

  private void member(WireBuffer out, String key, Object snapshot) {
    int start = out.size();
    if (snapshot instanceof Values.Struct || snapshot instanceof Values.Items) {
      StructEncoder.member(out, key, snapshot);
    } else if (!members.replay(out, key, snapshot)) {
      StructEncoder.member(out, key, snapshot);
      members.keep(out, start, key, snapshot);
    }
  }

  private void insertId(WireBuffer out, Entry entry) {
    int mark = out.begin(LogEntry.INSERT_ID_FIELD_NUMBER);
    if (entry.details().insertId() != null) {
      out.append(entry.details().insertId());
    } else {
      int at = out.skip(InsertIds.LENGTH);
      insertIds.write(entry.sequence(), out.array(), at);
    }
    out.end(mark);
  }

  private void trace(WireBuffer out, TraceContext trace) {
    int start = out.size();
    if (traces.replay(out, trace.traceId(), trace)) {
      return;
    }
    int mark = out.begin(LogEntry.TRACE_FIELD_NUMBER);
    out.append(tracePrefix);
    out.append(trace.traceId());
    out.end(mark);
    if (trace.spanId() != null) {
      out.string(LogEntry.SPAN_ID_FIELD_NUMBER, trace.spanId());
    }
    out.flag(LogEntry.TRACE_SAMPLED_FIELD_NUMBER, trace.sampled());
    traces.keep(out, start, trace.traceId(), trace);
  }

  private void payload(WireBuffer out, Payload payload, String topic) {
    if (payload instanceof Payload.Json json) {
      int mark = out.begin(LogEntry.JSON_PAYLOAD_FIELD_NUMBER);
      member(out, Payload.Json.MESSAGE, json.message());
      member(out, Payload.Json.TOPIC, topic);
      for (int i = 0; i < json.fields().size(); i++) {
        member(out, json.fields().key(i), json.fields().value(i));
      }
      out.end(mark);
    } else if (payload instanceof Payload.Plain plain) {
      out.string(LogEntry.TEXT_PAYLOAD_FIELD_NUMBER, plain.message());
    } else if (payload instanceof Payload.Proto proto) {
      int mark = out.begin(LogEntry.PROTO_PAYLOAD_FIELD_NUMBER);
      out.stringUnlessEmpty(Any.TYPE_URL_FIELD_NUMBER, proto.typeUrl());
      if (proto.value().length > 0) {
        int value = out.begin(Any.VALUE_FIELD_NUMBER);
        out.append(proto.value());
        out.end(value);
      }
      out.end(mark);
    }
  }

  /** The request's labels count against each entry's limit, so one full entry rules them out. */
  private boolean hasCrowdedLabels(List<Entry> batch) {
    int room = Limits.LABELS - defaults.labels().size();
    return room < Limits.LABELS && batch.stream().anyMatch(entry -> entry.labels().size() > room);
  }

  static void defaultLabelsThatFit(WireBuffer out, Pairs<String> labels, Pairs<String> own) {
    for (int i = 0; i < Math.min(labels.size(), Limits.LABELS - own.size()); i++) {
      if (!own.containsKey(labels.key(i))) {
        StructEncoder.label(out, LogEntry.LABELS_FIELD_NUMBER, labels.key(i), labels.value(i));
      }
    }
  }

  private static int numberOf(Severity severity) {
    return switch (severity) {
      case TRACE, DEBUG -> LogSeverity.DEBUG_VALUE;
      case INFO -> LogSeverity.INFO_VALUE;
      case NOTICE -> LogSeverity.NOTICE_VALUE;
      case WARNING -> LogSeverity.WARNING_VALUE;
      case ERROR -> LogSeverity.ERROR_VALUE;
      case CRITICAL -> LogSeverity.CRITICAL_VALUE;
      case ALERT -> LogSeverity.ALERT_VALUE;
      case EMERGENCY -> LogSeverity.EMERGENCY_VALUE;
    };
  }
}
