package dev.sluice.internal.entry;

import dev.sluice.internal.value.Values;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The payload fields that Error Reporting reads. */
public final class ErrorFields {
  public static final String SERVICE_CONTEXT = "serviceContext";
  public static final String CONTEXT = "context";
  public static final String TYPE = "@type";
  public static final String EVENT_TYPE =
      "type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent";

  private ErrorFields() {}

  /** Returns the keys of those fields that are meant for Error Reporting, not for a reader. */
  public static Set<String> keysIn(Map<String, Object> fields) {
    Set<String> keys = new HashSet<>();
    if (fields.containsKey(SERVICE_CONTEXT)) {
      keys.add(SERVICE_CONTEXT);
      if (EVENT_TYPE.equals(fields.get(TYPE))) {
        keys.add(TYPE);
      }
      if (fields.get(CONTEXT) instanceof Values.Struct where
          && Set.of("httpRequest", "reportLocation").containsAll(where.fields().keySet())) {
        keys.add(CONTEXT);
      }
    }
    return keys;
  }
}
