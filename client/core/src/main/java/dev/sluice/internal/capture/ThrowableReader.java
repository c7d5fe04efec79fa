package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.entry.ThrowableSnapshot;
import dev.sluice.internal.value.ClassCache;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.StackText;
import dev.sluice.internal.value.Text;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Takes the snapshot of one throwable, without our own frames and within an entry's limit. Whatever
 * the throwable's methods do, it keeps what can be read.
 */
final class ThrowableReader {
  /** Beyond this many characters, what has been kept is thinned out. */
  private static final int MOST_KEPT = 4 * Limits.ENTRY_BYTES;

  // These bound the time and the stack that one throwable may take.
  private static final int MOST_READ = 64 << 20;
  private static final int MOST_LINKS = 10_000;
  private static final int MOST_FRAMES = 10_000;
  private static final int MOST_DEPTH = 32;

  private static final StackTraceElement[] NO_FRAMES = {};
  private static final ClassCache<Boolean> PRINTS_ITSELF =
      new ClassCache<>(ThrowableReader::printsItself);

  private final Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
  private List<ThrowableSnapshot.Link> chain = new ArrayList<>();
  private long kept;
  private long read;
  private boolean hasCut;
  private final boolean folds;

  /** It can fold each run of a framework's frames into one line. */
  ThrowableReader(boolean folds) {
    this.folds = folds;
  }

  /** Netty's timeouts and Vert.x's failures have none, nor has an exception that the JIT reuses. */
  static boolean hasFrames(Throwable throwable) {
    return framesOf(throwable).length > 0;
  }

  ThrowableSnapshot read(Throwable throwable) {
    String printed = PRINTS_ITSELF.get(throwable.getClass()) ? printedBy(throwable) : null;
    if (printed == null) {
      addChain(throwable, "", 0, NO_FRAMES);
    } else {
      add(ThrowableSnapshot.parse(cleaned(printed)).chain().get(0));
    }
    if (kept > Limits.ENTRY_BYTES / 4) {
      thinOut();
    }
    return new ThrowableSnapshot(chain);
  }

  boolean hasCut() {
    return hasCut;
  }

  private void addChain(
      Throwable first, String firstRelation, int depth, StackTraceElement[] around) {
    String indent = "\t".repeat(depth);
    String relation = indent + firstRelation;
    for (Throwable each = first; each != null; each = causeOf(each)) {
      if (read > MOST_READ || seen.size() > MOST_LINKS || depth > MOST_DEPTH) {
        hasCut = true;
        return;
      }
      String type = each.getClass().getName();
      if (!seen.add(each)) {
        add(
            new ThrowableSnapshot.Link(
                relation, type, "[CIRCULAR REFERENCE: " + summaryOf(each) + "]", "", 0));
        return;
      }
      StackTraceElement[] frames = framesOf(each);
      int shared = sharedFrames(frames, around);
      hasCut |= frames.length - shared > MOST_FRAMES;
      String own =
          PrintedFrames.of(frames, Math.min(frames.length - shared, MOST_FRAMES), depth, folds);
      add(new ThrowableSnapshot.Link(relation, type, summaryOf(each), own, shared));
      for (Throwable suppressed : each.getSuppressed()) {
        addChain(suppressed, "Suppressed: ", depth + 1, frames);
      }
      relation = indent + "Caused by: ";
      around = frames;
    }
  }

  private void add(ThrowableSnapshot.Link link) {
    chain.add(link);
    long length =
        (long) link.relation().length() + link.summary().length() + link.frames().length();
    read += length;
    kept += length;
    if (kept > MOST_KEPT) {
      thinOut();
    }
  }

  private void thinOut() {
    String text = new ThrowableSnapshot(chain).print();
    if (!Text.fits(text, Limits.ENTRY_BYTES)) {
      chain =
          new ArrayList<>(
              ThrowableSnapshot.parse(StackText.clip(text, Limits.ENTRY_BYTES)).chain());
      kept = Limits.ENTRY_BYTES;
      hasCut = true;
    }
  }

  private String summaryOf(Throwable throwable) {
    try {
      return cleaned(String.valueOf(throwable.toString()));
    } catch (Throwable fault) {
      return throwable.getClass().getName() + ": " + Text.unreadable(fault);
    }
  }

  /** Text can have many lines, and frames among them, as a message with Reactor's traceback has. */
  private String cleaned(String text) {
    if (text.length() <= PrintedFrames.LINE_BYTES / 3 && !FrameFilter.mayHaveOurLine(text)) {
      return text;
    }
    StringJoiner lines = new StringJoiner("\n");
    int from = 0;
    while (from <= text.length() && lines.length() <= MOST_KEPT) {
      int next = text.indexOf('\n', from);
      int end = next < 0 ? text.length() : next;
      String line = text.substring(from, Math.min(end, from + PrintedFrames.LINE_BYTES + 1));
      if (!FrameFilter.isOurLine(line)) {
        hasCut |= !Text.fits(line, PrintedFrames.LINE_BYTES);
        lines.add(Text.clip(line, PrintedFrames.LINE_BYTES));
      }
      from = end + 1;
    }
    return lines.toString();
  }

  /** Returns null if it fails, or has more to say than is kept. */
  private static @Nullable String printedBy(Throwable throwable) {
    StringWriter text = new StringWriter();
    try {
      throwable.printStackTrace(
          new PrintWriter(text) {
            @Override
            public void write(String part, int offset, int length) {
              Objects.checkIndex(text.getBuffer().length(), MOST_KEPT);
              super.write(part, offset, Math.min(length, MOST_KEPT));
            }
          });
      return text.toString().replace(System.lineSeparator(), "\n");
    } catch (Throwable fault) {
      return null;
    }
  }

  private static StackTraceElement[] framesOf(Throwable throwable) {
    try {
      return requireNonNull(throwable.getStackTrace());
    } catch (Throwable unreadable) {
      return NO_FRAMES;
    }
  }

  private static @Nullable Throwable causeOf(Throwable throwable) {
    try {
      return throwable.getCause();
    } catch (Throwable unreadable) {
      return null;
    }
  }

  private static int sharedFrames(StackTraceElement[] frames, StackTraceElement[] around) {
    int shared = 0;
    while (shared < Math.min(frames.length, around.length)
        && Objects.equals(frames[frames.length - 1 - shared], around[around.length - 1 - shared])) {
      shared++;
    }
    return shared;
  }

  private static boolean printsItself(Class<?> type) {
    try {
      return type.getMethod("printStackTrace", PrintWriter.class).getDeclaringClass()
          != Throwable.class;
    } catch (NoSuchMethodException | LinkageError unknown) {
      return false;
    }
  }
}
