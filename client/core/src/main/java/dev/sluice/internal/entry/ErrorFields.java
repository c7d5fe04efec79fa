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
      Pairs<Object> members =
          Pairs.empty()
              .with("filePath", location.file())
              .with("functionName", location.function())
              .with("lineNumber", ValueReader.PLAIN.snapshotOf(location.line()));
      where = where.with("reportLocation", known(members));
    }
    HttpRequestInfo request = error.request();
    if (request != null) {
      // These keys are Error Reporting's own, not those of LogEntry.httpRequest.
      Pairs<Object> members =
          Pairs.empty()
              .with("method", request.method())
              .with("url", request.url())
              .with("userAgent", request.userAgent())
              .with("referrer", request.referer())
              .with("remoteIp", request.remoteIp())
              .with("responseStatusCode", request.status());
      where = where.with("httpRequest", known(members));
    }
    Service service = error.service();
    Pairs<Object> named =
        Pairs.empty().with("service", service.name()).with("version", service.version());
    fields = fields.with(SERVICE_CONTEXT, known(named));
    return (where.isEmpty() ? fields : fields.with(CONTEXT, Values.Struct.of(where.freeze())))
        .freeze();
  }

  /** Leaves out null, empty text and zero. */
  private static Object known(Pairs<Object> members) {
    Pairs<Object> known = Pairs.empty();
    for (int i = 0; i < members.size(); i++) {
      Object value = requireNonNullElse(members.value(i), "");
      boolean unknown =
          value.equals("") || (value instanceof Number number && number.longValue() == 0);
      known = unknown ? known : known.with(members.key(i), value);
    }
    return Values.Struct.of(known.freeze());
  }
}
