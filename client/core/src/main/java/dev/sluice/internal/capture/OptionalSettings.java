package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What most calls do not tell their builder. Mutable, and owned by one {@link Draft}. */
final class OptionalSettings implements Cloneable {
  @Nullable Throwable cause;
  @Nullable HttpRequestInfo httpRequest;
  @Nullable Operation operation;
  @Nullable SourceLocation sourceLocation;
  @Nullable Instant timestamp;
  @Nullable String logName;
  @Nullable Resource resource;
  @Nullable String insertId;
  @Nullable ProtoPayload proto;

  /** A protobuf payload of a type that has to go as JSON. */
  Values.@Nullable Struct protoFields;

  boolean text;

  boolean neverThinned;

  /** The route or the name of the work whose own entry it is. */
  @Nullable String statement;

  OptionalSettings copy() {
    try {
      return (OptionalSettings) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
