package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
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
        Details.renamed(operation, Clipping::name),
        Details.renamed(location, Clipping::name),
        logName,
        extras.resource,
        insertId);
  }

  private static HttpRequestInfo clip(HttpRequestInfo request) {
    int length =
        request.method().length()
            + request.url().length()
            + request.protocol().length()
            + request.userAgent().length()
            + request.referer().length()
            + request.remoteIp().length()
            + request.serverIp().length();
    if (length <= Limits.NAME_BYTES / 3) {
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

  private static String name(String text) {
    return Text.clip(text, Limits.NAME_BYTES);
  }
}
