package dev.sluice.internal.entry;

/** A {@code google.protobuf.Any}, without its class, which may be absent. */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
public record ProtoPayload(String typeUrl, byte[] value) {
  /** The service refuses every other type. */
  public static boolean isAccepted(String typeUrl) {
    return typeUrl.equals("type.googleapis.com/google.cloud.audit.AuditLog")
        || typeUrl.equals("type.googleapis.com/google.appengine.logging.v1.RequestLog");
  }
}
