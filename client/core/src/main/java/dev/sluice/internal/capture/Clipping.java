package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** Bounds the text in an entry's {@link Details}, much of which comes from the network. */
final class Clipping {
  private Clipping() {}

  static Details details(Extras extras, LogContext context, @Nullable LogName logName) {
    HttpRequestInfo request =
        extras.httpRequest != null ? extras.httpRequest : context.httpRequest();
    Operation operation = extras.operation != null ? extras.operation : context.operation();
    SourceLocation location = extras.sourceLocation;
    String insertId =
        extras.insertId == null || extras.insertId.isEmpty() ? null : name(extras.insertId);
    if (request == null
        && operation == null
        && location == null
        && logName == null
        && extras.resource == null
        && insertId == null) {
      return Details.NONE;
    }
    return new Details(
        request == null ? null : clip(request),
        operation == null
            ? null
            : new Operation(
                name(operation.id()),
                name(operation.producer()),
                operation.first(),
                operation.last()),
        location == null
            ? null
            : new SourceLocation(name(location.file()), location.line(), name(location.function())),
        logName,
        extras.resource,
        insertId);
  }

  /** Returns the size as {@link Values} defines it. */
  @SuppressWarnings("ReferenceEquality")
  static long sizeOf(Details details) {
    if (details == Details.NONE) {
      return 0;
    }
    long size = Values.OVERHEAD;
    if (details.httpRequest() != null) {
      size += sizeOf(details.httpRequest());
    }
    if (details.operation() != null) {
      size += sizeOf(details.operation().id(), details.operation().producer());
    }
    if (details.sourceLocation() != null) {
      size += sizeOf(details.sourceLocation().file(), details.sourceLocation().function());
    }
    if (details.logName() != null) {
      size += sizeOf(String.valueOf(details.logName().parent()), details.logName().id());
    }
    if (details.resource() != null) {
      Pairs<String> labels = details.resource().labels();
      size += sizeOf(details.resource().type());
      for (int i = 0; i < labels.size(); i++) {
        size += sizeOf(labels.key(i), labels.value(i));
      }
    }
    return size + (details.insertId() == null ? 0 : sizeOf(details.insertId()));
  }

  private static HttpRequestInfo clip(HttpRequestInfo request) {
    if (sizeOf(request) <= Limits.NAME_BYTES / 3) {
      return request;
    }
    return request.toBuilder()
        .method(name(request.method()))
        .url(Text.clip(request.url(), Limits.URL_BYTES))
        .protocol(name(request.protocol()))
        .userAgent(name(request.userAgent()))
        .referer(Text.clip(request.referer(), Limits.URL_BYTES))
        .remoteIp(name(request.remoteIp()))
        .serverIp(name(request.serverIp()))
        .build();
  }

  private static long sizeOf(HttpRequestInfo request) {
    return sizeOf(
        request.method(),
        request.url(),
        request.protocol(),
        request.userAgent(),
        request.referer(),
        request.remoteIp(),
        request.serverIp());
  }

  private static long sizeOf(String... texts) {
    long size = 0;
    for (String text : texts) {
      size += Values.sizeOf(text);
    }
    return size;
  }

  private static String name(String text) {
    return Text.clip(text, Limits.NAME_BYTES);
  }
}
