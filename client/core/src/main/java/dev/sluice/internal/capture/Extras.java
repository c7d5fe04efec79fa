package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The builder's rarely used settings. Mutable, and owned by one {@link Draft}. */
final class Extras {
  @Nullable Throwable cause;
  @Nullable HttpRequestInfo httpRequest;
  @Nullable Operation operation;
  @Nullable SourceLocation sourceLocation;
  @Nullable Instant timestamp;
  @Nullable String logName;
  @Nullable Resource resource;
  @Nullable String insertId;
  Payload.@Nullable Proto proto;

  /** A protobuf payload of a type that has to go as JSON. */
  Values.@Nullable Struct protoFields;

  boolean text;

  /** What the message was made from, if it came filled in. */
  @Nullable String template;

  Extras copy() {
    Extras copy = new Extras();
    copy.cause = cause;
    copy.httpRequest = httpRequest;
    copy.operation = operation;
    copy.sourceLocation = sourceLocation;
    copy.timestamp = timestamp;
    copy.logName = logName;
    copy.resource = resource;
    copy.insertId = insertId;
    copy.proto = proto;
    copy.protoFields = protoFields;
    copy.text = text;
    copy.template = template;
    return copy;
  }
}
