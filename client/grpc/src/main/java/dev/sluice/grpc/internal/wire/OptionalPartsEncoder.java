package dev.sluice.grpc.internal.wire;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.LogEntryOperation;
import com.google.logging.v2.LogEntrySourceLocation;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.protobuf.WireBuffer;
import java.time.Duration;

/** Writes the parts that most entries lack. */
final class OptionalPartsEncoder {
  /** The most that a {@code google.protobuf.Duration} may hold. */
  private static final Duration LONGEST_LATENCY = Duration.ofDays(3_652_500);

  private OptionalPartsEncoder() {}

  static void write(WireBuffer out, OptionalParts parts) {
    if (parts.resource() != null) {
      resource(out, LogEntry.RESOURCE_FIELD_NUMBER, parts.resource());
    }
    if (parts.httpRequest() != null) {
      httpRequest(out, parts.httpRequest());
    }
    if (parts.operation() != null) {
      operation(out, parts.operation());
    }
    if (parts.sourceLocation() != null) {
      sourceLocation(out, parts.sourceLocation());
    }
  }

  static void resource(WireBuffer out, int field, Resource resource) {
    int mark = out.begin(field);
    out.stringUnlessEmpty(MonitoredResource.TYPE_FIELD_NUMBER, resource.type());
    Labels.write(out, MonitoredResource.LABELS_FIELD_NUMBER, resource.labels());
    out.end(mark);
  }

  private static void httpRequest(WireBuffer out, HttpRequestInfo request) {
    int mark = out.begin(LogEntry.HTTP_REQUEST_FIELD_NUMBER);
    out.stringUnlessEmpty(HttpRequest.REQUEST_METHOD_FIELD_NUMBER, request.method());
    out.stringUnlessEmpty(HttpRequest.REQUEST_URL_FIELD_NUMBER, request.url());
    out.varintUnlessZero(HttpRequest.REQUEST_SIZE_FIELD_NUMBER, request.requestBytes());
    out.varintUnlessZero(HttpRequest.STATUS_FIELD_NUMBER, request.status());
    out.varintUnlessZero(HttpRequest.RESPONSE_SIZE_FIELD_NUMBER, request.responseBytes());
    out.stringUnlessEmpty(HttpRequest.USER_AGENT_FIELD_NUMBER, request.userAgent());
    out.stringUnlessEmpty(HttpRequest.REMOTE_IP_FIELD_NUMBER, request.remoteIp());
    out.stringUnlessEmpty(HttpRequest.SERVER_IP_FIELD_NUMBER, request.serverIp());
    out.stringUnlessEmpty(HttpRequest.REFERER_FIELD_NUMBER, request.referer());
    out.stringUnlessEmpty(HttpRequest.PROTOCOL_FIELD_NUMBER, request.protocol());
    out.flag(HttpRequest.CACHE_LOOKUP_FIELD_NUMBER, request.cacheLookup());
    out.flag(HttpRequest.CACHE_HIT_FIELD_NUMBER, request.cacheHit());
    out.flag(
        HttpRequest.CACHE_VALIDATED_WITH_ORIGIN_SERVER_FIELD_NUMBER,
        request.cacheValidatedWithOriginServer());
    out.varintUnlessZero(HttpRequest.CACHE_FILL_BYTES_FIELD_NUMBER, request.cacheFillBytes());
    Duration latency = request.latency();
    if (latency.compareTo(Duration.ZERO) > 0 && latency.compareTo(LONGEST_LATENCY) <= 0) {
      int span = out.begin(HttpRequest.LATENCY_FIELD_NUMBER);
      out.varintUnlessZero(com.google.protobuf.Duration.SECONDS_FIELD_NUMBER, latency.toSeconds());
      out.varintUnlessZero(com.google.protobuf.Duration.NANOS_FIELD_NUMBER, latency.toNanosPart());
      out.end(span);
    }
    out.end(mark);
  }

  private static void operation(WireBuffer out, Operation operation) {
    int mark = out.begin(LogEntry.OPERATION_FIELD_NUMBER);
    out.stringUnlessEmpty(LogEntryOperation.ID_FIELD_NUMBER, operation.id());
    out.stringUnlessEmpty(LogEntryOperation.PRODUCER_FIELD_NUMBER, operation.producer());
    out.flag(LogEntryOperation.FIRST_FIELD_NUMBER, operation.first());
    out.flag(LogEntryOperation.LAST_FIELD_NUMBER, operation.last());
    out.end(mark);
  }

  private static void sourceLocation(WireBuffer out, SourceLocation location) {
    int mark = out.begin(LogEntry.SOURCE_LOCATION_FIELD_NUMBER);
    out.stringUnlessEmpty(LogEntrySourceLocation.FILE_FIELD_NUMBER, location.file());
    out.varintUnlessZero(LogEntrySourceLocation.LINE_FIELD_NUMBER, location.line());
    out.stringUnlessEmpty(LogEntrySourceLocation.FUNCTION_FIELD_NUMBER, location.function());
    out.end(mark);
  }
}
