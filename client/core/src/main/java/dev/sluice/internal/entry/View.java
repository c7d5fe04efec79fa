package dev.sluice.internal.entry;

import dev.sluice.EntryView;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.value.Values;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows an entry to users' code, in plain Java values. */
public class View implements EntryView {
  protected Entry entry;

  public View(Entry entry) {
    this.entry = entry;
  }

  @Override
  public Severity severity() {
    return entry.severity();
  }

  @Override
  public Instant timestamp() {
    return entry.timestamp();
  }

  @Override
  public String topic() {
    return entry.topic();
  }

  @Override
  public String message() {
    return entry.message();
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    return plainMembers(entry.fieldsWithError());
  }

  @Override
  public Map<String, String> labels() {
    return entry.labels();
  }

  @Override
  public @Nullable TraceContext trace() {
    return entry.trace();
  }

  @Override
  public @Nullable HttpRequestInfo httpRequest() {
    return entry.parts().httpRequest();
  }

  @Override
  public @Nullable Operation operation() {
    return entry.parts().operation();
  }

  @Override
  public @Nullable SourceLocation sourceLocation() {
    return entry.parts().sourceLocation();
  }

  @Override
  public @Nullable String logName() {
    LogName name = entry.parts().logName();
    return name == null ? null : name.id();
  }

  @Override
  public String toString() {
    return severity() + " " + topic() + ": " + message() + " " + fields() + " " + labels();
  }

  private static Map<String, @Nullable Object> plainMembers(Map<String, Object> snapshots) {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    snapshots.forEach((key, snapshot) -> members.put(key, plain(snapshot)));
    return Collections.unmodifiableMap(members);
  }

  private static @Nullable Object plain(Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      return plainMembers(struct.fields());
    }
    if (snapshot instanceof Values.Items items) {
      return items.values().stream().map(View::plain).toList();
    }
    if (snapshot instanceof Integer integer) {
      return integer.longValue();
    }
    return snapshot instanceof Values.Null ? null : snapshot;
  }
}
