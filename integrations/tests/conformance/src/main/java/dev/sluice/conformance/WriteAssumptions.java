package dev.sluice.conformance;

import com.google.cloud.audit.AuditLog;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.StringValue;
import dev.sluice.grpc.internal.wire.PartialErrors;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Set;

/** What becomes of bad entries, repeated entries and protobuf payloads. */
final class WriteAssumptions {
  private static final Any AUDIT_LOG =
      Any.pack(AuditLog.newBuilder().setServiceName("example.com").setMethodName("Test").build());

  static final List<Assumption> ALL =
      List.of(
          new Assumption(
              "partial success: the call fails and names the bad entry, and the others are stored",
              WriteAssumptions::writeWithABadEntry,
              service -> {
                service.only("good-0");
                service.only("good-2");
                Expect.equal("The stored bad entries", service.stored("bad").size(), 0);
              }),
          new Assumption(
              "partial success: without it, one bad entry loses the whole request",
              service ->
                  Expect.invalid(
                      () ->
                          service.send(
                              service
                                  .request(List.of(service.entry("lost"), bad(service)))
                                  .setPartialSuccess(false))),
              service -> Expect.equal("The stored good entries", service.stored("lost").size(), 0)),
          new Assumption(
              "repeats: an entry that is sent again with its timestamp and insertId shows once",
              service -> {
                service.write(List.of(service.entry("repeated")));
                service.write(List.of(service.entry("repeated")));
              },
              service -> service.only("repeated")),
          new Assumption(
              "repeats: the same insertId with another timestamp is another entry",
              service ->
                  service.write(
                      List.of(
                          service.entry("reused"),
                          service
                              .entry("reused")
                              .setTimestamp(Service.timestampOf(service.start.plusMillis(1))))),
              service -> Expect.equal("Their number", service.stored("reused").size(), 2)),
          Assumption.ofCall(
              "payloads: a protoPayload of an arbitrary type is refused",
              service ->
                  Expect.invalid(
                      () ->
                          service.send(
                              service.request(
                                  List.of(
                                      service
                                          .entry("arbitrary")
                                          .setProtoPayload(Any.pack(StringValue.of("text")))))))),
          new Assumption(
              "payloads: an AuditLog is stored as a protoPayload",
              service -> service.write(List.of(service.entry("audit").setProtoPayload(AUDIT_LOG))),
              service -> Expect.equal("It", service.only("audit").getProtoPayload(), AUDIT_LOG)));

  private WriteAssumptions() {}

  private static void writeWithABadEntry(Service service) {
    List<LogEntry.Builder> entries =
        List.of(service.entry("good-0"), bad(service), service.entry("good-2"));
    StatusRuntimeException refusal = Expect.invalid(() -> service.send(service.request(entries)));
    Metadata trailers = refusal.getTrailers();
    Expect.equal(
        "The positions that Sluice reads in the trailers",
        PartialErrors.in(trailers != null ? trailers : new Metadata()).keySet(),
        Set.of(1));
    service.expect("good-0");
    service.expect("good-2");
  }

  private static LogEntry.Builder bad(Service service) {
    return LimitAssumptions.sized(service, "bad", 300_000);
  }
}
