package dev.sluice.otlp.internal.wire;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.protobuf.RecentContexts;
import dev.sluice.internal.protobuf.WireBuffer;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The form from which the collector's {@code googlecloud} exporter makes the {@code LogEntry} that
 * the API's destination would: the payload is the body, and the labels are the attributes.
 */
public final class GoogleProfile implements Profile {
  /** The exporter reads or discards every attribute that starts with this. */
  private static final String RESERVED = "gcp.";

  private static final String PROJECTS = "projects/";

  private final String logId;
  private final KeyValues values = new KeyValues();
  private final RecentContexts contexts = new RecentContexts();

  /** Takes the log of the entries that name none. */
  public GoogleProfile(String logId) {
    this.logId = logId;
  }

  /** A name would become a label, and the payload has the topic already. */
  @Override
  public String scopeOf(Entry entry) {
    return "";
  }

  @Override
  public @Nullable String projectOf(Entry entry) {
    LogName log = entry.parts().logName();
    String parent = log == null ? null : log.parent();
    return parent != null && parent.startsWith(PROJECTS)
        ? parent.substring(PROJECTS.length())
        : null;
  }

  @Override
  public void write(WireBuffer out, Entry entry) {
    OptionalParts parts = entry.parts();
    if (parts.isJson()) {
      payload(out, entry);
    } else {
      RecordFields.plainBody(out, values, entry);
    }
    int start = out.size();
    if (!contexts.replay(out, entry)) {
      attribute(out, "gcp.log_name", parts.logName() == null ? logId : parts.logName().id());
      labels(out, entry.labels());
      RecordFields.trace(out, entry.trace());
      contexts.keep(out, start, entry);
    }
    if (parts.httpRequest() != null) {
      attribute(out, "gcp.http_request", membersOf(parts.httpRequest()));
    }
    if (parts.sourceLocation() != null) {
      attribute(out, "gcp.source_location", membersOf(parts.sourceLocation()));
    }
  }

  private void payload(WireBuffer out, Entry entry) {
    int body = out.beginLong(RecordFields.BODY);
    int members = out.beginLong(KeyValues.KEY_VALUE_LIST);
    values.write(out, KeyValues.MEMBERS, Keys.MESSAGE, entry.message());
    values.write(out, KeyValues.MEMBERS, Keys.TOPIC, entry.topic());
    values.write(out, KeyValues.MEMBERS, entry.fieldsWithError());
    out.endLong(members);
    out.endLong(body);
  }

  private void labels(WireBuffer out, Pairs<String> labels) {
    Pairs<String> renamed = Pairs.empty();
    for (int i = 0; i < labels.size(); i++) {
      String key = labels.key(i);
      if (key.isEmpty() || key.startsWith(RESERVED)) {
        Pairs<String> earlier = renamed;
        key = Keys.unused("_" + key, name -> labels.containsKey(name) || earlier.containsKey(name));
        renamed = renamed.with(key, "");
      }
      attribute(out, key, labels.value(i));
    }
  }

  private void attribute(WireBuffer out, String key, Object value) {
    values.write(out, RecordFields.ATTRIBUTES, key, value);
  }

  /** Its numbers are text, since an exporter from before November 2025 takes nothing else. */
  private static Pairs<Object> membersOf(HttpRequestInfo request) {
    return new Attributes()
        .known("requestMethod", request.method())
        .known("requestUrl", request.url())
        .known("requestSize", digits(request.requestBytes()))
        .known("status", digits(request.status()))
        .known("responseSize", digits(request.responseBytes()))
        .known("userAgent", request.userAgent())
        .known("remoteIp", request.remoteIp())
        .known("serverIp", request.serverIp())
        .known("referer", request.referer())
        .known("latency", seconds(request.latency()))
        .known("protocol", request.protocol())
        .known("cacheLookup", request.cacheLookup())
        .known("cacheHit", request.cacheHit())
        .known("cacheValidatedWithOriginServer", request.cacheValidatedWithOriginServer())
        .known("cacheFillBytes", digits(request.cacheFillBytes()))
        .pairs;
  }

  /** Here the line must be a number, or the exporter drops the whole record. */
  private static Pairs<Object> membersOf(SourceLocation location) {
    return new Attributes()
        .known("file", location.file())
        .known("line", location.line())
        .known("function", location.function())
        .pairs;
  }

  private static String digits(long number) {
    return number == 0 ? "" : Long.toString(number);
  }

  private static String seconds(Duration latency) {
    return latency.isNegative() || latency.isZero()
        ? ""
        : BigDecimal.valueOf(latency.toSeconds())
                .add(BigDecimal.valueOf(latency.toNanosPart(), 9))
                .toPlainString()
            + "s";
  }
}
