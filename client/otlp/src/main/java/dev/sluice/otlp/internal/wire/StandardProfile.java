package dev.sluice.otlp.internal.wire;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.protobuf.RecentContexts;
import dev.sluice.internal.protobuf.WireBuffer;

/** The message is the body, the topic is the scope, and all else is an attribute. */
public final class StandardProfile implements Profile {
  private final KeyValues values = new KeyValues();
  private final RecentContexts contexts = new RecentContexts();

  @Override
  public String scopeOf(Entry entry) {
    return entry.topic();
  }

  @Override
  public void write(WireBuffer out, Entry entry) {
    RecordFields.plainBody(out, values, entry);
    if (!SemanticAttributes.areFieldsAndLabels(entry)) {
      values.write(out, RecordFields.ATTRIBUTES, SemanticAttributes.of(entry));
      RecordFields.trace(out, entry.trace());
      return;
    }
    Pairs<Object> fields = entry.fields();
    for (int i = 0; i < fields.size(); i++) {
      values.write(
          out, RecordFields.ATTRIBUTES, SemanticAttributes.keyOfField(entry, i), fields.value(i));
    }
    int start = out.size();
    if (!contexts.replay(out, entry)) {
      values.write(out, RecordFields.ATTRIBUTES, entry.labels());
      RecordFields.trace(out, entry.trace());
      contexts.keep(out, start, entry);
    }
  }
}
