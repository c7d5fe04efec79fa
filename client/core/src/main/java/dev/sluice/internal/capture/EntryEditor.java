package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.sluice.Enhancer;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.Marks;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.ValueSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lets enhancers change an entry, by replacing it with a copy at each step. */
final class EntryEditor extends View implements Enhancer.Editor {
  private final LogContext context;
  private final ValueSettings values;

  private EntryEditor(Entry entry, LogContext context, ValueSettings values) {
    super(entry);
    this.context = context;
    this.values = values;
  }

  /** Returns null for a veto. */
  static @Nullable Entry enhance(
      Entry entry, List<Enhancer> enhancers, LogContext context, ValueSettings values) {
    EntryEditor editor = new EntryEditor(entry, context, values);
    for (Enhancer enhancer : enhancers) {
      try {
        if (!enhancer.enhance(editor)) {
          return null;
        }
      } catch (Throwable fault) {
        editor.putLabel(Marks.ignored("enhancer"), fault.getClass().getName());
      }
    }
    return editor.entry;
  }

  @Override
  public LogContext context() {
    return context;
  }

  @Override
  public void setSeverity(Severity severity) {
    replace(requireNonNull(severity, "severity"), entry.trace());
  }

  @Override
  public void setTrace(@Nullable TraceContext trace) {
    replace(entry.severity(), trace);
  }

  @Override
  public void setMessage(String message) {
    entry = entry.with(String.valueOf(message), entry.fields(), entry.labels());
  }

  @Override
  public void putField(String key, @Nullable Object value) {
    Object snapshot = Snapshots.supplied(value, values);
    if (entry.otherPayload() == null) {
      String name = Keys.unused(Text.clip(key, Limits.KEY_BYTES), Payload.Json::isReserved);
      entry =
          entry.with(entry.message(), entry.fields().with(name, snapshot).freeze(), entry.labels());
    } else {
      putLabel(key, JsonValues.asText(snapshot));
    }
  }

  @Override
  public void removeField(String key) {
    entry = entry.with(entry.message(), without(entry.fields(), key), entry.labels());
  }

  @Override
  public void putLabel(String key, String value) {
    entry =
        entry.with(
            entry.message(),
            entry.fields(),
            entry.labels().with(String.valueOf(key), String.valueOf(value)).freeze());
  }

  @Override
  public void removeLabel(String key) {
    entry = entry.with(entry.message(), entry.fields(), without(entry.labels(), key));
  }

  private void replace(Severity severity, @Nullable TraceContext trace) {
    entry =
        Entry.of(
            entry.sequence(),
            severity,
            entry.timestamp(),
            entry.topic(),
            entry.payload(),
            entry.labels(),
            trace,
            entry.details(),
            entry.redaction());
  }

  private static <V> Pairs<V> without(Pairs<V> pairs, String key) {
    Map<String, V> rest = new LinkedHashMap<>(pairs);
    return rest.remove(key) == null ? pairs : Pairs.of(rest);
  }
}
