package dev.sluice.grpc.internal.wire;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.protobuf.FieldReader;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.transport.SpoolCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the requests in a spool. One is <em>unfiled</em> if it was written before the project was
 * known: its log names lack their parent, its traces their prefix, and it has an empty resource.
 */
public final class StoredRequests {
  private static final String UNFILED = "/logs/";

  private StoredRequests() {}

  /**
   * Takes a request apart.
   *
   * @throws IOException if it is malformed
   */
  public static SpoolCodec.Request decode(byte[] stored) throws IOException {
    WireBuffer header = new WireBuffer(0);
    List<ByteBuffer> entries = new ArrayList<>();
    for (FieldReader fields = new FieldReader(ByteBuffer.wrap(stored)); fields.next(); ) {
      if (fields.number() == WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER) {
        entries.add(requireFields(fields.content()));
      } else {
        header.append(fields.whole());
      }
    }
    return new SpoolCodec.Request(ByteBuffer.wrap(header.array(), 0, header.size()), entries);
  }

  /** Whether any entry goes to a log under this parent, or under that of the run that wrote it. */
  public static boolean hasLogUnder(String parent, SpoolCodec.Request stored) {
    String itsParent =
        parentIn(textOf(stored.header(), WriteLogEntriesRequest.LOG_NAME_FIELD_NUMBER));
    return stored.entries().stream()
        .map(entry -> parentIn(textOf(entry, LogEntry.LOG_NAME_FIELD_NUMBER)))
        .anyMatch(named -> named.isEmpty() || named.equals(parent) || named.equals(itsParent));
  }

  static boolean isUnfiled(SpoolCodec.Request stored) {
    return textOf(stored.header(), WriteLogEntriesRequest.LOG_NAME_FIELD_NUMBER)
        .startsWith(UNFILED);
  }

  /** Writes an unfiled request as it would have been with these defaults. */
  static void writeFiled(WireBuffer out, SpoolCodec.Request stored, Defaults defaults) {
    int logName = WriteLogEntriesRequest.LOG_NAME_FIELD_NUMBER;
    out.string(logName, defaults.parent() + textOf(stored.header(), logName));
    OptionalPartsEncoder.resource(
        out, WriteLogEntriesRequest.RESOURCE_FIELD_NUMBER, defaults.resource());
    out.flag(WriteLogEntriesRequest.PARTIAL_SUCCESS_FIELD_NUMBER, true);
    try {
      for (ByteBuffer entry : stored.entries()) {
        int mark = out.begin(WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER);
        writeFiled(out, entry, defaults);
        out.end(mark);
      }
    } catch (IOException malformed) {
      throw new UncheckedIOException(malformed);
    }
  }

  private static void writeFiled(WireBuffer out, ByteBuffer entry, Defaults defaults)
      throws IOException {
    Pairs<String> labels = Pairs.empty();
    for (FieldReader fields = new FieldReader(entry); fields.next(); ) {
      int number = fields.number();
      if (number == LogEntry.TRACE_FIELD_NUMBER) {
        out.string(number, defaults.tracePrefix() + fields.text());
      } else if (number == LogEntry.LOG_NAME_FIELD_NUMBER && fields.text().startsWith(UNFILED)) {
        out.string(number, defaults.parent() + fields.text());
      } else {
        out.append(fields.whole());
      }
      if (number == LogEntry.LABELS_FIELD_NUMBER && defaults.labels().size() > 0) {
        labels = labels.with(textOf(fields.content(), Labels.MAP_KEY), "");
      }
    }
    Labels.writeDefaultsThatFit(out, defaults.labels(), labels);
  }

  /** Returns an empty text if the name is missing or unfiled. */
  private static String parentIn(String logName) {
    return logName.substring(0, Math.max(0, logName.lastIndexOf(UNFILED)));
  }

  private static ByteBuffer requireFields(ByteBuffer entry) throws IOException {
    FieldReader fields = new FieldReader(entry);
    if (!fields.next()) {
      throw new IOException("An entry is empty");
    }
    while (fields.next()) {
      // The walk throws at a field that is malformed.
    }
    return entry;
  }

  private static String textOf(ByteBuffer message, int field) {
    try {
      for (FieldReader fields = new FieldReader(message); fields.next(); ) {
        if (fields.number() == field) {
          return fields.text();
        }
      }
      return "";
    } catch (IOException malformed) {
      throw new UncheckedIOException(malformed);
    }
  }
}
