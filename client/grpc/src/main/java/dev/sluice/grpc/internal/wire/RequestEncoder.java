package dev.sluice.grpc.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Any;
import com.google.protobuf.Timestamp;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.value.Limits;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes a batch as a {@code WriteLogEntriesRequest}, without generated objects. The same batch
 * always gives the same bytes, so a retry repeats ids and timestamps. One thread at a time.
 */
public final class RequestEncoder {
  private final Defaults defaults;
  private final StoredSize storedSize;
  private final InsertIds insertIds;
  private final byte[] tracePrefix;

  /** The fields that every request starts with. */
  private final byte[] header;

  private final SpareBuffers spares = new SpareBuffers();
  private final Members members = new Members();
  private final RecentContexts contexts = new RecentContexts();
  private @Nullable LogName lastName;
  private String lastFullName = "";
  private int lastSize;

  /** Encoders with the same insert ids give an entry the same id, so a retry stays a duplicate. */
  public RequestEncoder(Defaults defaults, InsertIds insertIds) {
    this.defaults = defaults;
    this.storedSize =
        new StoredSize(
            defaults.parent(),
            defaults.logId(),
            defaults.resource(),
            defaults.labels(),
            defaults.tracePrefix());
    this.insertIds = insertIds;
    this.tracePrefix = defaults.tracePrefix().getBytes(UTF_8);
    WireBuffer out = new WireBuffer(256);
    out.string(
        WriteLogEntriesRequest.LOG_NAME_FIELD_NUMBER,
        new LogName(null, defaults.logId()).under(defaults.parent()));
    OptionalPartsEncoder.resource(
        out, WriteLogEntriesRequest.RESOURCE_FIELD_NUMBER, defaults.resource());
    out.flag(WriteLogEntriesRequest.PARTIAL_SUCCESS_FIELD_NUMBER, true);
    this.header = Arrays.copyOf(out.array(), out.size());
  }

  public StoredSize storedSize() {
    return storedSize;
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
      Labels.write(out, WriteLogEntriesRequest.LABELS_FIELD_NUMBER, defaults.labels());
    }
    for (Entry entry : batch) {
      int mark = out.beginLong(WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER);
      entry(out, entry);
      if (crowded) {
        Labels.writeDefaultsThatFit(out, defaults.labels(), entry.labels());
      }
      out.endLong(mark);
    }
  }

  private void entry(WireBuffer out, Entry entry) {
    out.varint(LogEntry.SEVERITY_FIELD_NUMBER, numberOf(entry.severity()));

    int time = out.begin(LogEntry.TIMESTAMP_FIELD_NUMBER);
    out.varintUnlessZero(Timestamp.SECONDS_FIELD_NUMBER, entry.epochSecond());
    out.varintUnlessZero(Timestamp.NANOS_FIELD_NUMBER, entry.nano());
    out.end(time);
    insertId(out, entry);
    payload(out, entry);
    int start = out.size();
    if (!contexts.replay(out, entry)) {
      context(out, entry);
      contexts.keep(out, start, entry);
    }
    OptionalPartsEncoder.write(out, entry.parts());
  }

  private void context(WireBuffer out, Entry entry) {
    Labels.write(out, LogEntry.LABELS_FIELD_NUMBER, entry.labels());
    if (entry.trace() != null) {
      trace(out, entry.trace());
    }
    LogName name = entry.parts().logName();
    if (name != null) {
      out.string(LogEntry.LOG_NAME_FIELD_NUMBER, nameOf(name));
    }
  }

  /** Request entries all have the same one. */
  private String nameOf(LogName name) {
    if (!name.equals(lastName)) {
      lastFullName = name.under(defaults.parent());
      lastName = name;
    }
    return lastFullName;
  }

  private void insertId(WireBuffer out, Entry entry) {
    int mark = out.begin(LogEntry.INSERT_ID_FIELD_NUMBER);
    if (entry.parts().insertId() != null) {
      out.append(entry.parts().insertId());
    } else {
      int at = out.skip(InsertIds.LENGTH);
      insertIds.write(entry.sequence(), out.array(), at);
    }
    out.end(mark);
  }

  private void trace(WireBuffer out, TraceContext trace) {
    int mark = out.begin(LogEntry.TRACE_FIELD_NUMBER);
    out.append(tracePrefix);
    out.appendAscii(trace.traceId());
    out.end(mark);
    if (trace.spanId() != null) {
      int span = out.begin(LogEntry.SPAN_ID_FIELD_NUMBER);
      out.appendAscii(trace.spanId());
      out.end(span);
    }
    out.flag(LogEntry.TRACE_SAMPLED_FIELD_NUMBER, trace.sampled());
  }

  private void payload(WireBuffer out, Entry entry) {
    ProtoPayload proto = entry.parts().proto();
    if (entry.parts().isJson()) {
      int mark = out.beginLong(LogEntry.JSON_PAYLOAD_FIELD_NUMBER);
      members.write(out, Keys.MESSAGE, entry.message());
      members.write(out, Keys.TOPIC, entry.topic());
      members.write(out, entry.fieldsWithError());
      out.endLong(mark);
    } else if (proto == null) {
      out.string(LogEntry.TEXT_PAYLOAD_FIELD_NUMBER, entry.message());
    } else {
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
