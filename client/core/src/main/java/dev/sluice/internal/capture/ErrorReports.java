package dev.sluice.internal.capture;

import static dev.sluice.internal.entry.ErrorFields.CONTEXT;
import static dev.sluice.internal.entry.ErrorFields.EVENT_TYPE;
import static dev.sluice.internal.entry.ErrorFields.SERVICE_CONTEXT;
import static dev.sluice.internal.entry.ErrorFields.TYPE;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Adds the payload fields that make an entry an event in Error Reporting. */
public final class ErrorReports {
  private final Object serviceContext;
  private final boolean withoutCause;

  public ErrorReports(Service service, boolean withoutCause) {
    Map<String, Object> fields = new LinkedHashMap<>();
    putUnlessEmpty(fields, "service", Text.clip(service.name(), Limits.NAME_BYTES));
    putUnlessEmpty(
        fields, "version", Text.clip(requireNonNullElse(service.version(), ""), Limits.NAME_BYTES));
    this.serviceContext = Values.Struct.of(fields);
    this.withoutCause = withoutCause;
  }

  /** Whether the entry is an event that has no frames to tell where it happened. */
  boolean needsLocation(Severity severity, @Nullable Throwable cause) {
    return severity.isAtLeast(Severity.ERROR)
        && (cause == null ? withoutCause : !StackTraces.hasFrames(cause));
  }

  /** Returns frozen snapshots; none for an entry that is no error event. */
  Pairs<Object> fields(
      Severity severity,
      @Nullable Throwable cause,
      @Nullable String stack,
      Details details,
      LogContext context) {
    Pairs<Object> fields = Pairs.empty();
    Map<String, Object> location =
        needsLocation(severity, cause) ? describe(details.sourceLocation(), cause) : Map.of();
    if (cause == null && location.isEmpty()) {
      return fields;
    }
    Map<String, Object> where = new LinkedHashMap<>();
    if (stack != null) {
      fields = fields.with(Payload.Json.STACK_TRACE, stack);
    }
    if (!location.isEmpty()) {
      fields = fields.with(TYPE, EVENT_TYPE);
      where.put("reportLocation", location);
    }
    RequestScope scope = context.attachment(RequestScope.class);
    HttpRequestInfo request =
        details.httpRequest() == null && scope != null ? scope.request() : details.httpRequest();
    if (request != null) {
      where.put("httpRequest", describe(request));
    }
    fields = fields.with(SERVICE_CONTEXT, serviceContext);
    return (where.isEmpty() ? fields : fields.with(CONTEXT, Snapshots.of(where))).freeze();
  }

  /**
   * An operator has no caller on the stack, so there the exception's class stands for the function.
   */
  private static Map<String, Object> describe(
      @Nullable SourceLocation location, @Nullable Throwable cause) {
    if (location == null || location.function().isEmpty()) {
      return cause == null ? Map.of() : Map.of("functionName", cause.getClass().getName());
    }
    return new TreeMap<>(
        Map.of(
            "filePath",
            location.file(),
            "lineNumber",
            location.line(),
            "functionName",
            location.function()));
  }

  /** These keys are Error Reporting's own, not those of {@code LogEntry.httpRequest}. */
  private static Map<String, Object> describe(HttpRequestInfo request) {
    Map<String, Object> fields = new LinkedHashMap<>();
    putUnlessEmpty(fields, "method", request.method());
    putUnlessEmpty(fields, "url", request.url());
    putUnlessEmpty(fields, "userAgent", request.userAgent());
    putUnlessEmpty(fields, "referrer", request.referer());
    putUnlessEmpty(fields, "remoteIp", request.remoteIp());
    if (request.status() != 0) {
      fields.put("responseStatusCode", request.status());
    }
    return fields;
  }

  private static void putUnlessEmpty(Map<String, Object> fields, String key, String value) {
    if (!value.isEmpty()) {
      fields.put(key, value);
    }
  }
}
