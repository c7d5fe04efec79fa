package dev.sluice.internal.capture;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** What a logger binds. Both maps are frozen; the fields are snapshots or suppliers. */
public record Source(Capture capture, String topic, Pairs<Object> fields, Pairs<String> labels) {
  public static Source of(Capture capture, @Nullable String topic) {
    String clipped = Text.clip(String.valueOf(topic), Limits.NAME_BYTES);
    return new Source(capture, clipped, Pairs.empty(), Pairs.empty());
  }

  public Source withField(@Nullable String key, @Nullable Object value) {
    Pairs<Object> more = fields.with(String.valueOf(key), Snapshots.unlessLazy(value));
    return new Source(capture, topic, more.freeze(), labels);
  }

  public Source withLabel(@Nullable String key, @Nullable String value) {
    Pairs<String> more = labels.with(String.valueOf(key), String.valueOf(value));
    return new Source(capture, topic, fields, more.freeze());
  }

  public boolean isEnabled(Severity severity) {
    return capture.levels().mayLog(severity);
  }

  /** Whether the entry would be logged or held in this context. */
  public boolean isEnabled(Severity severity, ContextView subscriberContext) {
    return isEnabled(severity)
        && capture.fateOf(severity, capture.ambient(subscriberContext)) != Fate.IGNORE;
  }

  public EntryBuilder at(Severity severity) {
    return isEnabled(severity) ? new Draft(this, severity) : DisabledEntry.INSTANCE;
  }

  /** Starts an entry in a subscriber's context, as far as the settings allow that. */
  public EntryBuilder at(Severity severity, ContextView subscriberContext) {
    return at(severity).context(capture.ambient(subscriberContext));
  }

  /** Returns the line that called into Sluice, if the settings ask for it. */
  public @Nullable SourceLocation caller() {
    return capture.settings().sourceLocation() ? Frames.caller() : null;
  }

  /** Likewise for one entry, which may also need it for Error Reporting. */
  @Nullable SourceLocation caller(Severity severity, boolean hasCause) {
    return !hasCause && capture.settings().errorReports().coversWithoutCause(severity)
        ? Frames.caller()
        : caller();
  }
}
