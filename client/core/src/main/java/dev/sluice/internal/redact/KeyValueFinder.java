package dev.sluice.internal.redact;

import dev.sluice.internal.redact.SecretValue.Notation;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a hidden name in text, in each notation that gives it a value, and marks that value. */
record KeyValueFinder(KeyNames names) {
  private static final String SIGN = "[\\s+]{0,64}+(?:(?<=[\"'\\s])(?:=>|:=)|=|:|->)";

  /** What may stand between a name and its value. */
  private static final Pattern LINK =
      Pattern.compile(
          "[\"'`]?(?:]|\\[\\d{0,4}]){0,3}[\"']?"
              + SIGN
              // The name is itself a value, as in name="password" type="text" value="x".
              + "|[\"']?[\\s,;]{1,64}+(?:[\"']?\\w{1,32}+[\"']?\\s?[=:]\\s?\"[^\"]{0,64}+\"[\\s,;]{1,64}+){0,4}?[\"']?(?i:value)[\"']?"
              + SIGN
              // A part of a form with files.
              + "|\"(?:;[^\\n]{1,256}+|\\r?)\\n(?:(?i:content)-[^\\n]{1,128}+\\n){0,3}\\r?\\n");

  /** What may stand between a name and the XML text that is its value. */
  private static final Pattern LINK_IN_XML =
      Pattern.compile(
          "[\"'][^<>]{0,128}+(?<!/)>|</[\\w:-]{1,64}+>\\s{0,64}+<(?:\\w{1,32}+[:-])?(?i:value)>");

  /** What follows an option of a command, also in a list of its arguments. */
  private static final Pattern LINK_OF_OPTION =
      Pattern.compile("[\"']?,? ?(?=\\S)(?<=[ ,])|[ \\t]");

  private static final Pattern SUBSCRIPT = Pattern.compile("[\\p{L}\\p{Nd}_-]{0,128}+]");

  void mark(String text, BitSet secret) {
    BracketTracker brackets = new BracketTracker(text);
    for (int end = 1; end < text.length(); end++) {
      if (KeyNames.isInName(text.charAt(end - 1)) && endsName(text, end)) {
        int start = names.startOfNameBefore(text, end);
        if (start >= 0) {
          end = Math.max(end, markValue(text, start, end, brackets, secret));
        }
      }
    }
    if (text.contains("://") && names.hides("password")) {
      UrlPasswordFinder.mark(text, secret);
    }
  }

  private static boolean endsName(String text, int end) {
    return !KeyNames.isInName(text.charAt(end)) || text.startsWith("->", end);
  }

  /** Returns where the search goes on. */
  private static int markValue(
      String text, int start, int end, BracketTracker brackets, BitSet secret) {
    int path = startOfPath(text, start);
    char before = path == 0 ? ' ' : text.charAt(path - 1);
    if (before == '<' && " \t\r\n>".indexOf(text.charAt(end)) >= 0 && !text.startsWith(">=", end)) {
      return markElement(text, path, end, secret);
    }
    Matcher link = LINK.matcher(text).region(end, text.length());
    boolean linked = link.lookingAt();
    if (!linked && !(text.startsWith("-", path) && link.usePattern(LINK_OF_OPTION).lookingAt())) {
      if ("\"'>".indexOf(before) < 0 || !link.usePattern(LINK_IN_XML).lookingAt()) {
        return end;
      }
      return TextBounds.markUntil(text, link.end(), "</", secret);
    }
    int from = link.end();
    String name = KeyNames.normal(text.substring(start, end));
    boolean header = name.endsWith("authorization") || name.endsWith("cookie");
    boolean colon = linked && (text.charAt(from - 1) == ':' || text.charAt(from - 1) == '\n');
    Notation notation =
        colon
            ? Notation.COLON
            : !header && isInUrl(text, path) ? Notation.QUERY : Notation.ASSIGNMENT;
    return new SecretValue(text, path, from, notation, header, brackets).mark(secret);
  }

  /** Whether a name is in a URL's query, which a space would end. A form's body is not. */
  private static boolean isInUrl(String text, int name) {
    if (name == 0 || "?&".indexOf(text.charAt(name - 1)) < 0) {
      return false;
    }
    int at = name - 1;
    while (at > 0 && name - at < 512 && text.charAt(at) != '?' && text.charAt(at) > ' ') {
      at--;
    }
    return text.charAt(at) == '?';
  }

  /** Goes back over the parts before a name, as in {@code db.password} and {@code ns:password}. */
  private static int startOfPath(String text, int name) {
    int start = name;
    for (; start > 0 && name - start < 128; start--) {
      char before = text.charAt(start - 1);
      boolean inBrackets =
          (before == '[' || before == ']') && TextBounds.startsAt(SUBSCRIPT, text, name);
      if (!KeyNames.isInName(before) && before != '.' && before != ':' && !inBrackets) {
        break;
      }
    }
    return start;
  }

  /** Marks an XML element's attributes and content. One that is not closed has no end. */
  private static int markElement(String text, int name, int nameEnd, BitSet secret) {
    int limit = nameEnd;
    int tagEnd = -1;
    for (; !TextBounds.isLimit(text, limit); limit++) {
      if (tagEnd < 0 && text.charAt(limit) == '>') {
        tagEnd = limit;
        if (text.charAt(limit - 1) == '/') {
          secret.set(nameEnd + 1, Math.max(nameEnd + 1, limit - 1));
          return limit;
        }
      } else if (text.startsWith("</", limit)
          && text.regionMatches(limit + 2, text, name, nameEnd - name)) {
        break;
      }
    }
    secret.set(Math.min(limit, (tagEnd < 0 ? nameEnd : tagEnd) + 1), limit);
    return limit;
  }
}
