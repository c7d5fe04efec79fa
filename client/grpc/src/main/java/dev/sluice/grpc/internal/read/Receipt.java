package dev.sluice.grpc.internal.read;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Timestamp;
import java.time.Instant;
import java.util.Comparator;

/**
 * Which entry the service received, and when. That time is by the service's own clock, whereas a
 * timestamp is the writer's and can be far off.
 */
record Receipt(Identity identity, Instant received) {
  /** Without the log's name, which may come with the project's number or with its id. */
  record Identity(Instant timestamp, String insertId) {
    /** The order in which the service lists entries. */
    static final Comparator<Identity> ORDER =
        Comparator.comparing(Identity::timestamp).thenComparing(Identity::insertId);
  }

  static Receipt of(LogEntry entry) {
    return new Receipt(
        new Identity(instantOf(entry.getTimestamp()), entry.getInsertId()),
        entry.hasReceiveTimestamp() ? instantOf(entry.getReceiveTimestamp()) : Instant.now());
  }

  private static Instant instantOf(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }
}
