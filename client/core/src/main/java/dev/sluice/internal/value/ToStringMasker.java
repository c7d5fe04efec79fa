package dev.sluice.internal.value;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps out of a snapshot what the object's own {@code toString} withholds. Many a text is merely
 * brief, so a missing member counts only if the text has a mask, or the member a secret's name.
 */
final class ToStringMasker {
  private static final String HIDDEN = "[hidden]";

  /** Bounds the search for a name, which a large map would repeat for each key. */
  private static final int LONGEST_SEARCH = 4096;

  private static final Pattern MASK =
      Pattern.compile(
          "\\*\\*|[•●█]|(?i:xxxx|###|\\b(?:redacted|masked|protected|hidden|censored|sensitive"
              + "|filtered|omitted|obfuscated)\\b(?!\"?\\s*[=:])|[\\[<(]secret[\\]>)])");

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i)(?:passw(?:or)?d(?:hash)?|passphrase|secret|(?<!page)token|credentials?|authorization|cookie"
              + "|(?:private|api|access|secret|signing)[_-]?key|(?:^|[._-])(?:pin|pwd|ssn|cv[vc]))$");

  /** What follows a member's name in the usual kinds of text. */
  private static final Pattern VALUE =
      Pattern.compile("[\"']? ?[=:] ?[\"']?(\\[[^\\]]{1,64}]|[^,'\"})\\]\\n]{0,64})");

  /** Set for a class whose text has failed, most likely on a cycle, which is slow to find again. */
  private static final ClassCache<AtomicBoolean> UNPRINTABLE =
      new ClassCache<>(type -> new AtomicBoolean());

  private ToStringMasker() {}

  /**
   * The snapshot is incomplete if something in it is not loaded, which the text must not change.
   */
  static Object applyTo(Object snapshot, Object source, boolean incomplete) {
    String text =
        incomplete && LazyFields.isEntity(source)
            // If its masks cannot be read, it may have one for any value.
            ? requireNonNullElse(LazyFields.textWithoutRelations(source), HIDDEN)
            : textOf(source);
    // A mask that is in the data is not the owner's.
    boolean masks = MASK.matcher(text).find() && !hasMask(snapshot);
    if (!(snapshot instanceof Struct struct)) {
      return masks && !shows(text, snapshot) ? Text.clip(text, Limits.ENTRY_BYTES) : snapshot;
    }
    if (masks
        && struct.fields().size() == 1
        && !shows(text, struct)
        && printed(struct.fields().keySet().iterator().next(), text) == null) {
      return Text.clip(text, Limits.ENTRY_BYTES); // It only wraps its secret.
    }
    boolean mayMaskOne = text.indexOf('*') >= 0 || MASK.matcher(text).find();
    Map<String, Object> shown = new LinkedHashMap<>(struct.fields());
    shown.replaceAll(
        (name, value) -> {
          boolean secret = SECRET_NAME.matcher(name).find();
          return secret || mayMaskOne ? member(name, value, text, secret, masks) : value;
        });
    return Struct.of(shown);
  }

  private static Object member(
      String name, Object value, String text, boolean secret, boolean masks) {
    if (value instanceof Boolean
        || value instanceof Values.Null
        || value.equals(LazyFields.NOT_LOADED)
        || hasMask(value)) {
      return value;
    }
    String printed = printed(name, text);
    if (printed == null) {
      // A text that lists other members has this one's value only by chance.
      boolean withheld = !shows(text, value) || (secret && text.indexOf('=') >= 0);
      return withheld && (secret || masks) ? HIDDEN : value;
    }
    boolean masked =
        MASK.matcher(printed).find()
            || (printed.indexOf('*') >= 0 && !JsonValues.asText(value).contains("*"));
    if (masked && !(value instanceof Struct || value instanceof Items)) {
      return printed;
    }
    return (masked || secret) && !shows(text, value) ? HIDDEN : value;
  }

  private static boolean hasMask(Object snapshot) {
    if (snapshot instanceof Struct struct) {
      return struct.fields().values().stream().anyMatch(ToStringMasker::hasMask);
    }
    return snapshot instanceof Items items
        ? items.values().stream().anyMatch(ToStringMasker::hasMask)
        : snapshot instanceof String text && MASK.matcher(text).find();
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

  private static boolean shows(String text, Object snapshot) {
    if (snapshot instanceof Struct struct) {
      return struct.fields().values().stream().allMatch(member -> shows(text, member));
    } else if (snapshot instanceof Items items) {
      return items.values().stream().allMatch(item -> shows(text, item));
    } else if (snapshot instanceof String value) {
      return text.contains(value)
          || text.contains(new String(JsonStringEncoder.getInstance().quoteAsString(value)));
    }
    return !(snapshot instanceof Number) || text.contains(snapshot.toString());
  }

  /** Returns the start of what the text has after the member's name, or null. */
  private static @Nullable String printed(String name, String text) {
    for (int at = 0; at + name.length() < Math.min(text.length(), LONGEST_SEARCH); at++) {
      if (text.regionMatches(true, at, name, 0, name.length())
          && (at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))) {
        Matcher value = VALUE.matcher(text).region(at + name.length(), text.length());
        if (value.lookingAt()) {
          return value.group(1);
        }
      }
    }
    return null;
  }
}
