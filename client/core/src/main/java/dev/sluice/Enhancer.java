package dev.sluice;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import org.jspecify.annotations.Nullable;

/** Changes or vetoes each entry, before redaction and before any destination sees it. */
@FunctionalInterface
public interface Enhancer {
  /**
   * Returns false to veto the entry, which is then not counted. What it logs itself is not
   * enhanced. It runs on the thread that logs, so it must not block. If it throws, the entry goes
   * on, marked.
   */
  boolean enhance(Editor entry);

  /** The entry, for the length of that call. Not for users to implement. */
  interface Editor extends EntryView {
    /** Returns the context that the entry was logged in. */
    LogContext context();

    void setSeverity(Severity severity);

    void setMessage(String message);

    void setTrace(@Nullable TraceContext trace);

    /** Sets a field or, if the payload is not JSON, a label. */
    void putField(String key, @Nullable Object value);

    void removeField(String key);

    void putLabel(String key, String value);

    void removeLabel(String key);
  }
}
