package dev.sluice.internal.redact;

import dev.sluice.internal.value.Text;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the password in {@code scheme://user:password@host}, even if nobody has escaped it. */
final class UrlPasswordFinder {
  private static final String END = "\\p{javaWhitespace}|\",|" + Pattern.quote(Text.CUT);

  private static final Pattern AFTER_USER =
      Pattern.compile(
          ("://(?:(?!END)[^:/?#\\[])*+" // A user,
                  + ":(?!\\p{Nd}{1,5}+(?:END|[/?,;\")\\]]|\\z))" // a colon that starts no port,
                  + "((?:(?!END)(?s:.))*+)") // and the rest of the URL.
              .replace("END", END));

  private UrlPasswordFinder() {}

  static void mark(String text, BitSet secret) {
    for (Matcher url = AFTER_USER.matcher(text); url.find(); ) {
      int length = url.group(1).lastIndexOf('@');
      if (length >= 0) {
        secret.set(url.start(1), url.start(1) + length);
      } else if (url.end() < text.length() && TextBounds.isLimit(text, url.end())) {
        secret.set(url.start(1), url.end()); // The host may have been cut off.
      }
    }
  }
}
