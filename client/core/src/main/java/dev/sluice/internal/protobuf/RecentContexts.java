package dev.sluice.internal.protobuf;

import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.LogName;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes last written for a trace, labels and a log's name, to copy for the next entry of the
 * same request or logger. One thread at a time.
 */
public final class RecentContexts {
  private static final int SLOTS = 256;
  private static final int SLOT_BYTES = 384;

  /** One that is still to be filled has no labels. */
  private static final class Context {
    @Nullable TraceContext trace;
    @Nullable Pairs<String> labels;
    @Nullable LogName logName;
    int length;
  }

  private final Context[] contexts =
      Stream.generate(Context::new).limit(SLOTS).toArray(Context[]::new);
  private final byte[] bytes = new byte[SLOTS * SLOT_BYTES];

  /** Appends the bytes and returns true, if it has them. */
  @SuppressWarnings("ReferenceEquality") // Those who share a context share its objects.
  public boolean replay(WireBuffer out, Entry entry) {
    int slot = slotOf(entry);
    Context known = contexts[slot];
    if (known.trace != entry.trace()
        || known.logName != entry.parts().logName()
        || known.labels == null
        || !entry.labels().isSameAs(known.labels)) {
      return false;
    }
    out.append(bytes, slot * SLOT_BYTES, known.length);
    return true;
  }

  /** Keeps what was written for the entry since {@code start}. */
  public void keep(WireBuffer out, int start, Entry entry) {
    int length = out.size() - start;
    if (length <= SLOT_BYTES) {
      int slot = slotOf(entry);
      Context context = contexts[slot];
      context.trace = entry.trace();
      context.labels = entry.labels();
      context.logName = entry.parts().logName();
      context.length = length;
      System.arraycopy(out.array(), start, bytes, slot * SLOT_BYTES, length);
    }
  }

  /** A trace's id is random, so two of its digits will do. */
  private static int slotOf(Entry entry) {
    TraceContext trace = entry.trace();
    return (trace == null
            ? entry.topic().hashCode()
            : 23 * trace.traceId().charAt(30) + trace.traceId().charAt(31))
        & (SLOTS - 1);
  }
}
