package dev.sluice.otlp.internal.wire;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.otlp.internal.setup.ResourceAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes a batch as an {@code ExportLogsServiceRequest}. Only neighbours share a scope or a
 * resource, so the records stay in the order of their calls. One thread at a time.
 */
public final class RequestEncoder {
  private static final int RESOURCE_LOGS = 1;
  private static final int RESOURCE = 1;
  private static final int RESOURCE_ATTRIBUTES = 1;
  private static final int SCOPE_LOGS = 2;
  private static final int SCOPE = 1;
  private static final int SCOPE_NAME = 1;
  private static final int LOG_RECORDS = 2;

  private final Map<String, String> resource;
  private final byte[] ownResource;
  private final Profile profile;

  public RequestEncoder(Map<String, String> resource, Profile profile) {
    this.resource = resource;
    this.ownResource = encode(resource);
    this.profile = profile;
  }

  public void write(WireBuffer out, List<Entry> batch) {
    for (int next = 0; next < batch.size(); ) {
      String project = profile.projectOf(batch.get(next));
      int mark = out.begin(RESOURCE_LOGS);
      out.append(project == null ? ownResource : resourceIn(project));
      do {
        next = scopeLogs(out, batch, next, project);
      } while (next < batch.size() && Objects.equals(project, profile.projectOf(batch.get(next))));
      out.end(mark);
    }
  }

  /** Writes as many entries as share a scope, and returns the index of the next. */
  private int scopeLogs(WireBuffer out, List<Entry> batch, int first, @Nullable String project) {
    String scope = profile.scopeOf(batch.get(first));
    int logs = out.beginLong(SCOPE_LOGS);
    int mark = out.begin(SCOPE);
    out.stringUnlessEmpty(SCOPE_NAME, scope);
    out.end(mark);
    int next = first;
    for (; next < batch.size(); next++) {
      Entry entry = batch.get(next);
      if (!scope.equals(profile.scopeOf(entry))
          || !Objects.equals(project, profile.projectOf(entry))) {
        break;
      }
      int record = out.beginLong(LOG_RECORDS);
      RecordFields.timeAndSeverity(out, entry);
      profile.write(out, entry);
      out.endLong(record);
    }
    out.endLong(logs);
    return next;
  }

  private byte[] resourceIn(String project) {
    Map<String, String> attributes = new LinkedHashMap<>(resource);
    attributes.put(ResourceAttributes.PROJECT, project);
    return encode(attributes);
  }

  private static byte[] encode(Map<String, String> attributes) {
    WireBuffer out = new WireBuffer(256);
    int mark = out.begin(RESOURCE);
    new KeyValues().write(out, RESOURCE_ATTRIBUTES, Pairs.of(attributes));
    out.end(mark);
    return out.copyFrom(0);
  }
}
