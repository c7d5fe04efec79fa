package dev.sluice.internal.entry;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.value.ValueReader;
import dev.sluice.internal.value.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An error as the payload fields that Google's Error Reporting reads. */
public final class ErrorFields {
  private static final String SERVICE_CONTEXT = "serviceContext";
  private static final String CONTEXT = "context";
  private static final String TYPE = "@type";
  private static final String EVENT_TYPE =
      "type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent";

  /** Every key that they have, at any depth. */
  public static final List<String> KEYS =
      List.of(
          """
 stack_trace @type serviceContext service version context reportLocation filePath functionName \
 lineNumber httpRequest method url userAgent referrer remoteIp responseStatusCode"""
              .split(" "));

  private ErrorFields() {}

  /** Whether the error has a field with this key. */
  public static boolean has(@Nullable ErrorEvent error, String key) {
    return error != null
        && switch (key) {
          case Keys.STACK_TRACE -> error.thrown() != null;
          case TYPE -> error.location() != null;
          case CONTEXT -> error.location() != null || error.request() != null;
          default -> key.equals(SERVICE_CONTEXT);
        };
  }

  /** Returns frozen snapshots. */
  public static Pairs<Object> of(ErrorEvent error) {
    Pairs<Object> fields = Pairs.empty();
    Pairs<Object> where = Pairs.empty();
    if (error.thrown() != null) {
      fields = fields.with(Keys.STACK_TRACE, error.thrown().print());
    }
    SourceLocation location = error.location();
    if (location != null) {
      fields = fields.with(TYPE, EVENT_TYPE);
      where =
          where.with(
              "reportLocation",
              known(
                  "filePath",
                  location.file(),
                  "functionName",
                  location.function(),
                  "lineNumber",
                  ValueReader.PLAIN.snapshotOf(location.line())));
    }
    HttpRequestInfo request = error.request();
    if (request != null) {
      // These keys are Error Reporting's own, not those of LogEntry.httpRequest.
      where =
          where.with(
              "httpRequest",
              known(
                  "method",
                  request.method(),
                  "url",
                  request.url(),
                  "userAgent",
                  request.userAgent(),
                  "referrer",
                  request.referer(),
                  "remoteIp",
                  request.remoteIp(),
                  "responseStatusCode",
                  request.status()));
    }
    Service service = error.service();
    fields =
        fields.with(
            SERVICE_CONTEXT,
            known("service", service.name(), "version", requireNonNullElse(service.version(), "")));
    return (where.isEmpty() ? fields : fields.with(CONTEXT, Values.Struct.of(where.freeze())))
        .freeze();
  }

  /** Takes keys and values in turn, and leaves out empty text and zero. */
  private static Object known(Object... pairs) {
    Pairs<Object> members = Pairs.empty();
    for (int i = 0; i < pairs.length; i += 2) {
      Object value = pairs[i + 1];
      boolean unknown =
          value.equals("") || (value instanceof Number number && number.longValue() == 0);
      members = unknown ? members : members.with((String) pairs[i], value);
    }
    return Values.Struct.of(members.freeze());
  }
}
