package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.sluice.Enhancer;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.ErrorFields;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.ValueReader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lets enhancers change an entry, by replacing it with a copy at each step. */
final class EntryEditor extends View implements Enhancer.Editor {
  private final LogContext context;
  private final ValueReader values;

  private EntryEditor(Entry entry, LogContext context, ValueReader values) {
    super(entry);
    this.context = context;
    this.values = values;
  }

  /**
   * Returns null for a veto. What an enhancer itself logs is not enhanced, or one call could become
   * any number.
   */
  static @Nullable Entry enhance(Entry entry, LoggerState source, LogContext context) {
    ReentryGuard guard = source.client().settings().enhancing();
    int slot = guard.enter();
    if (slot == ReentryGuard.TOO_DEEP) {
      return entry;
    }
    try {
      return new EntryEditor(entry, context, source.values())
          .run(source.client().settings().enhancers());
    } finally {
      guard.slots[slot] = null;
    }
  }

  private @Nullable Entry run(List<Enhancer> enhancers) {
    for (Enhancer enhancer : enhancers) {
      try {
        if (!enhancer.enhance(this)) {
          return null;
        }
      } catch (Throwable fault) {
        putLabel(ChangeLabels.ignored("enhancer"), fault.getClass().getName());
      }
    }
    return entry;
  }

  @Override
  public LogContext context() {
    return context;
  }

  @Override
  public void setSeverity(Severity severity) {
    entry = entry.with(requireNonNull(severity, "severity"), entry.trace());
  }

  @Override
  public void setTrace(@Nullable TraceContext trace) {
    entry = entry.with(entry.severity(), trace);
  }

  @Override
  public void setMessage(String message) {
    // The template might show what the enhancer has just hidden.
    entry = entry.with(String.valueOf(message), entry.fields(), entry.labels()).withTemplate(null);
  }

  @Override
  public void putField(String key, @Nullable Object value) {
    Object snapshot = values.supplied(value);
    if (entry.parts().isJson()) {
      String name = Keys.unused(Text.clip(key, Limits.KEY_BYTES), Keys::isReserved);
      makeOrdinary(name);
      entry = entry.with(entry.message(), entry.fields().plus(name, snapshot), entry.labels());
    } else {
      putLabel(key, JsonValues.asText(snapshot));
    }
  }

  @Override
  public void removeField(String key) {
    makeOrdinary(String.valueOf(key));
    entry = entry.with(entry.message(), without(entry.fields(), key), entry.labels());
  }

  @Override
  public void putLabel(String key, String value) {
    Pairs<String> labels = entry.labels().plus(String.valueOf(key), String.valueOf(value));
    entry = entry.with(entry.message(), entry.fields(), labels);
  }

  @Override
  public void removeLabel(String key) {
    entry = entry.with(entry.message(), entry.fields(), without(entry.labels(), key));
  }

  /** An enhancer sees an error as fields, and so may change those. */
  private void makeOrdinary(String key) {
    entry = ErrorFields.has(entry.parts().error(), key) ? entry.withErrorAsFields() : entry;
  }

  private static <V> Pairs<V> without(Pairs<V> pairs, String key) {
    Map<String, V> rest = new LinkedHashMap<>(pairs);
    return rest.remove(key) == null ? pairs : Pairs.of(rest);
  }
}
