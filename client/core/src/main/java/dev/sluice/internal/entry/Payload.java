package dev.sluice.internal.entry;

import dev.sluice.context.internal.Pairs;

/** What an entry says. */
public sealed interface Payload {
  default String message() {
    return "";
  }

  default Pairs<Object> fields() {
    return Pairs.empty();
  }

  /** Returns a payload of the same kind, with as much of these as that kind has room for. */
  Payload with(String message, Pairs<Object> fields);

  /** The fields are snapshots, and none is named {@link #MESSAGE} or {@link #TOPIC}. */
  record Json(String message, Pairs<Object> fields) implements Payload {
    public static final String MESSAGE = "message";
    public static final String TOPIC = "topic";
    public static final String SCOPE = "scope";
    public static final String STACK_TRACE = "stack_trace";

    public static boolean isReserved(String key) {
      return key.equals(MESSAGE) || key.equals(TOPIC);
    }

    @Override
    public Payload with(String message, Pairs<Object> fields) {
      return new Json(message, fields);
    }
  }

  record Plain(String message) implements Payload {
    @Override
    public Payload with(String message, Pairs<Object> fields) {
      return new Plain(message);
    }
  }

  /** A {@code google.protobuf.Any}, held without its class, which may be absent. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
  record Proto(String typeUrl, byte[] value) implements Payload {
    /** The service refuses every other type. */
    public static boolean isAccepted(String typeUrl) {
      return typeUrl.equals("type.googleapis.com/google.cloud.audit.AuditLog")
          || typeUrl.equals("type.googleapis.com/google.appengine.logging.v1.RequestLog");
    }

    @Override
    public Payload with(String message, Pairs<Object> fields) {
      return this;
    }
  }
}
