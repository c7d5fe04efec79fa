package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import org.jspecify.annotations.Nullable;

/**
 * The parts that most entries lack, kept together so that those entries pay for one reference.
 *
 * @param text whether the message is the whole payload
 * @param proto the payload, in place of message and fields
 * @param error only beside a JSON payload
 */
public record OptionalParts(
    @Nullable HttpRequestInfo httpRequest,
    @Nullable Operation operation,
    @Nullable SourceLocation sourceLocation,
    @Nullable LogName logName,
    @Nullable Resource resource,
    @Nullable String insertId,
    boolean text,
    @Nullable ProtoPayload proto,
    @Nullable ErrorEvent error) {
  public static final OptionalParts NONE =
      new OptionalParts(null, null, null, null, null, null, false, null, null);

  public boolean isJson() {
    return !text && proto == null;
  }

  OptionalParts withoutError() {
    return new OptionalParts(
        httpRequest, operation, sourceLocation, logName, resource, insertId, text, proto, null);
  }
}
