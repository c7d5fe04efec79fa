package dev.sluice.internal.value;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts the text of a stack trace. Its end names the root cause, so each exception keeps its first
 * line and its first frames, and the root cause gets the largest share.
 */
public final class StackText {
  /** Stands for the lines that were left out. */
  private static final String GAP = "\t" + Text.CUT;

  /** A first line is not cut below this; if that is not enough, those in the middle go. */
  private static final int SHORTEST_CAPTION = 64;

  /** An exception's first line, and the rest of its message and its frames. */
  private record Section(String caption, List<String> message, List<String> frames) {}

  private StackText() {}

  /** Cuts a stack trace as such, and any other text at its end. */
  public static String clip(String text, int maxBytes) {
    if (Text.fits(text, maxBytes)) {
      return text;
    }
    if (!text.contains("\n\tat ") && !text.contains("\nCaused by: ")) {
      return Text.clip(text, maxBytes);
    }
    List<Section> sections = sectionsOf(text);
    leaveOutSections(sections, maxBytes / 2 / (SHORTEST_CAPTION + 2 * bytesOf(GAP)));
    String cut = join(sections, maxBytes - bytesOf(Text.CUT));
    // Only empty lines were left out, or there was no room for a mark where lines were.
    return Text.clip(cut.contains(Text.CUT) ? cut : cut + Text.CUT, maxBytes);
  }

  private static List<Section> sectionsOf(String text) {
    List<Section> sections = new ArrayList<>();
    for (String line : List.of(text.split("\n"))) {
      String bare = line.stripLeading();
      if (sections.isEmpty() || bare.startsWith("Caused by: ") || bare.startsWith("Suppressed: ")) {
        sections.add(new Section(line, new ArrayList<>(), new ArrayList<>()));
      } else {
        Section last = sections.get(sections.size() - 1);
        boolean frame = line.startsWith("\t") && bare.startsWith("at ");
        (frame || !last.frames.isEmpty() ? last.frames : last.message).add(line);
      }
    }
    return sections;
  }

  /** Suppressed exceptions go first, from the last, and then the causes in the middle. */
  private static void leaveOutSections(List<Section> sections, int most) {
    for (int i = sections.size() - 1; i > 0 && sections.size() > most; i--) {
      if (isSuppressed(sections.get(i))) {
        leaveOut(sections, i, i + 1);
      }
    }
    int half = Math.max(1, most * 3 / 4);
    if (sections.size() > 2 * half) {
      leaveOut(sections, half, sections.size() - half);
    }
  }

  private static void leaveOut(List<Section> sections, int from, int to) {
    sections.subList(from, to).clear();
    List<String> frames = sections.get(from - 1).frames;
    if (frames.isEmpty() || !frames.get(frames.size() - 1).equals(GAP)) {
      frames.add(GAP);
    }
  }

  private static String join(List<Section> sections, int maxBytes) {
    long[] captions = sections.stream().mapToLong(section -> bytesOf(section.caption)).toArray();
    int captionShare =
        (int)
            Math.max(
                SHORTEST_CAPTION, Math.min(maxBytes, Limits.fairShare(captions, maxBytes / 2)));
    long room = maxBytes;
    int root = 0;
    for (int i = 0; i < sections.size(); i++) {
      room -= Math.min(bytesOf(sections.get(i).caption), captionShare);
      root = isSuppressed(sections.get(i)) ? root : i;
    }
    long rootShare = Math.min(bytesOf(sections.get(root).frames), Math.max(0, room / 3));
    long[] parts = new long[2 * sections.size()];
    for (int i = 0; i < sections.size(); i++) {
      parts[2 * i] = bytesOf(sections.get(i).message);
      parts[2 * i + 1] = bytesOf(sections.get(i).frames) - (i == root ? rootShare : 0);
    }
    long share = Math.min(maxBytes, Limits.fairShare(parts, room - rootShare));
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < sections.size(); i++) {
      Section section = sections.get(i);
      out.append(Text.clip(section.caption, captionShare - 1)).append('\n');
      appendFirst(section.message, share, out);
      appendFirst(section.frames, share + (i == root ? rootShare : 0), out);
    }
    return out.toString();
  }

  private static void appendFirst(List<String> lines, long maxBytes, StringBuilder out) {
    long room = bytesOf(lines) <= maxBytes ? maxBytes : maxBytes - bytesOf(GAP);
    for (String line : lines) {
      if (bytesOf(line) > room) {
        // Of one long line, such as a response body, the start is still worth having.
        String start = room >= 4 * SHORTEST_CAPTION ? Text.clip(line, (int) room) : GAP;
        out.append(maxBytes >= bytesOf(GAP) ? start + "\n" : "");
        return;
      }
      out.append(line).append('\n');
      room -= bytesOf(line);
    }
  }

  /** A suppressed exception is indented, and so are its causes. */
  private static boolean isSuppressed(Section section) {
    return section.caption.startsWith("\t");
  }

  private static long bytesOf(List<String> lines) {
    return lines.stream().mapToLong(StackText::bytesOf).sum();
  }

  /** With its line end. */
  private static int bytesOf(String line) {
    return Text.utf8Length(line, Integer.MAX_VALUE - 4) + 1;
  }
}
