package dev.sluice.internal.entry;

import dev.sluice.context.internal.Pairs;

/** What an entry says. */
public sealed interface Payload {
  /** The fields are snapshots, and none is named {@link #MESSAGE} or {@link #TOPIC}. */
  record Json(String message, String topic, Pairs<Object> fields) implements Payload {
    public static final String MESSAGE = "message";
    public static final String TOPIC = "topic";
  }

  record Plain(String text) implements Payload {}

  /** A {@code google.protobuf.Any}, held without its class, which may be absent. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
  record Proto(String typeUrl, byte[] value) implements Payload {}
}
