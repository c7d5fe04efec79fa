package dev.sluice.context.internal;

import dev.sluice.context.TraceContext;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** What is attached to a context to say which span its calls have: its unit of work. */
public interface SpanOwner {
  /** For a context that belongs to no unit of work. */
  SpanOwner NONE = trace -> trace == null ? null : childOf(trace);

  /** Returns the span to send along with a call from a context that has this trace. */
  @Nullable TraceContext spanOfCall(@Nullable TraceContext trace);

  /**
   * Returns a new span in the same trace. An entry has no field for a parent, so the id tells it:
   * it starts with the second half of the parent's.
   */
  static TraceContext childOf(TraceContext parent) {
    String[] parts = parent.toTraceparent().split("-", -1);
    parts[2] =
        parts[2].substring(8)
            + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt() | 1);
    return TraceContext.fromTraceparent(String.join("-", parts))
        .orElseThrow()
        .withTraceState(parent.traceState());
  }
}
