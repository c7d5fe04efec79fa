package dev.sluice.internal.value;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps out of a snapshot what the object's own {@code toString} withholds. Many a text is merely
 * brief, so a missing member counts only if the text has a mask, or the member a secret's name.
 */
final class OwnMasks {
  private static final String HIDDEN = "[hidden]";

  private static final Pattern MASK =
      Pattern.compile(
          "\\*\\*|[•●█]|(?i:xxxx|###|\\b(?:redacted|masked|protected|hidden|censored|sensitive"
              + "|filtered|omitted|obfuscated)\\b(?!\"?\\s*[=:])|[\\[<(]secret[\\]>)])");

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i:passw(?:or)?d|passphrase|secret|token$|credential|authorization|cookie"
              + "|(?:private|api|access|signing)[_-]?key$)|(?:^|[._-])(?i:pin|pwd|ssn|cv[vc])$");

  /** What follows a member's name in the usual kinds of text. */
  private static final Pattern VALUE =
      Pattern.compile("[\"']? ?[=:] ?[\"']?(\\[[^\\]]{1,64}]|[^,'\"})\\]\\n]{1,64})");

  /** Set for a class whose text has failed, most likely on a cycle, which is slow to find again. */
  private static final ClassCache<AtomicBoolean> UNPRINTABLE =
      new ClassCache<>(type -> new AtomicBoolean());

  private OwnMasks() {}

  static Object applyTo(Object snapshot, Object source) {
    String text = textOf(source);
    boolean masks = MASK.matcher(text).find();
    if (!(snapshot instanceof Struct struct)) {
      return masks && !shows(text, snapshot) ? Text.clip(text, Limits.ENTRY_BYTES) : snapshot;
    }
    Map<String, Object> shown = new LinkedHashMap<>(struct.fields());
    for (Map.Entry<String, Object> member : shown.entrySet()) {
      if ((masks || SECRET_NAME.matcher(member.getKey()).find())
          && !shows(text, member.getValue())) {
        if (shown.size() == 1 && masks && !text.contains(member.getKey())) {
          return Text.clip(text, Limits.ENTRY_BYTES); // It only wraps its secret.
        }
        member.setValue(maskOf(member.getKey(), text));
      }
    }
    return Struct.of(shown);
  }

  private static String textOf(Object source) {
    AtomicBoolean unprintable = UNPRINTABLE.get(source.getClass());
    try {
      return unprintable.get() ? "" : String.valueOf(source.toString());
    } catch (RuntimeException failed) {
      return "";
    } catch (StackOverflowError cyclic) {
      unprintable.set(true);
      return "";
    }
  }

  /** A value that is a mask already has nothing to hide. */
  private static boolean shows(String text, Object snapshot) {
    if (snapshot instanceof Struct struct) {
      return struct.fields().values().stream().allMatch(member -> shows(text, member));
    } else if (snapshot instanceof Items items) {
      return items.values().stream().allMatch(item -> shows(text, item));
    } else if (snapshot instanceof String value) {
      return text.contains(value)
          || text.contains(new String(JsonStringEncoder.getInstance().quoteAsString(value)))
          || MASK.matcher(value).lookingAt();
    }
    return !(snapshot instanceof Number) || text.contains(snapshot.toString());
  }

  /** Returns what the text has in the member's place. */
  private static String maskOf(String name, String text) {
    for (int at = 0; at + name.length() < text.length(); at++) {
      if (text.regionMatches(true, at, name, 0, name.length())
          && (at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))) {
        Matcher value = VALUE.matcher(text).region(at + name.length(), text.length());
        if (value.lookingAt() && MASK.matcher(value.group(1)).find()) {
          return value.group(1);
        }
      }
    }
    return HIDDEN;
  }
}
