package dev.sluice.internal.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes keys and text, and keeps the encoding of those that repeat from line to line. */
final class RepeatedText {
  private static final int SLOTS = 1024;
  private static final int LONGEST_VALUE = 128;

  /** Encoding a value for keeping costs more than writing it, so it must repeat first. */
  private static final int REPEATS_TO_KEEP = 4;

  static final class Member {
    final SerializedString key;
    @Nullable String latestValue;
    int repeats;
    @Nullable SerializedString encodedValue;

    Member(String key) {
      this.key = new SerializedString(key);
    }
  }

  /** The first key of each hash. */
  private final @Nullable Member[] members = new Member[SLOTS];

  /** Returns what is kept for the key, if anything. */
  @CanIgnoreReturnValue
  @Nullable Member key(JsonGenerator json, String key) throws IOException {
    int slot = key.hashCode() & (SLOTS - 1);
    if (members[slot] == null && isPlain(key)) {
      members[slot] = new Member(key);
    }
    Member member = members[slot];
    if (member != null && member.key.getValue().equals(key)) {
      json.writeFieldName(member.key);
      return member;
    }
    json.writeFieldName(Text.wellFormed(key));
    return null;
  }

  @SuppressWarnings("ReferenceEquality")
  void text(JsonGenerator json, String key, String value) throws IOException {
    Member member = key(json, key);
    if (member != null && member.latestValue != value) {
      member.latestValue = value.length() <= LONGEST_VALUE ? value : null;
      member.encodedValue = null;
      member.repeats = 0;
    } else if (member != null
        && member.encodedValue == null
        && ++member.repeats == REPEATS_TO_KEEP
        && isPlain(value)) {
      member.encodedValue = new SerializedString(value);
    }
    if (member != null && member.encodedValue != null) {
      json.writeString(member.encodedValue);
    } else {
      json.writeString(Text.wellFormed(value));
    }
  }

  /** A {@code SerializedString} would not get our escapes, so only plain text is kept. */
  private static boolean isPlain(String text) {
    return text.chars().allMatch(character -> character >= ' ' && character <= '~');
  }
}
