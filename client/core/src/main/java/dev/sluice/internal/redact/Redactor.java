package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.ErrorEvent;
import dev.sluice.internal.entry.ErrorFields;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.entry.OutOfMemoryRetries;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.entry.TextLimiter;
import dev.sluice.internal.entry.ThrowableSnapshot;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Applies rules to an entry. It never throws: what it cannot search, it hides. Thread-safe. */
@SuppressWarnings("ReferenceEquality") // Each part comes back as itself if it has no secret.
public final class Redactor implements UnaryOperator<Entry> {
  public static final String MASK = TextRedactor.MASK;
  private static final int LONGEST_KEPT_KEY = 64;

  private final OutOfMemoryRetries retries = new OutOfMemoryRetries();
  private final TextRedactor texts;

  /** Short keys that neither hide their value nor hold a secret. A race only costs a search. */
  private final @Nullable String[] harmlessKeys = new String[512];

  Redactor(TextRedactor texts) {
    this.texts = texts;
  }

  /**
   * The result carries no redaction, so a retry or the fallback does not apply it twice. It throws
   * only for want of memory, and can then be called again.
   */
  @Override
  public Entry apply(Entry entry) {
    try {
      return redact(hidesFieldOf(entry.parts().error()) ? entry.withErrorAsFields() : entry)
          .withoutRedaction();
    } catch (Throwable fault) {
      if (fault instanceof OutOfMemoryError shortage && retries.isWorthAnotherTry(entry)) {
        throw shortage;
      }
      return entry
          .with(MASK, MASK, Pairs.empty(), Pairs.empty(), OptionalParts.NONE)
          .withTemplate(null)
          .withoutRedaction();
    }
  }

  private Entry redact(Entry entry) {
    Map<String, String> labels = members(entry.labels());
    Map<String, Object> fields = members(entry.fields());
    TextLimiter limiter = new TextLimiter(texts::redact);
    String topic = limiter.name(entry.topic());
    String message = texts.redact(entry.message());
    OptionalParts parts =
        entry.parts() == OptionalParts.NONE ? entry.parts() : parts(entry.parts(), limiter);
    if (labels == entry.labels()
        && fields == entry.fields()
        && topic == entry.topic()
        && message == entry.message()
        && parts == entry.parts()) {
      return entry;
    }
    // A replacement can be longer than its secret.
    Entry redacted = entry.with(topic, message, Pairs.of(fields), Pairs.of(labels), parts);
    if (message != entry.message() && entry.template() != null) {
      // Otherwise the template shows nothing that the message does not.
      redacted = redacted.withTemplate(texts.redact(entry.template()));
    }
    return Fitter.fit(limiter.hasCut() ? Fitter.marked(redacted) : redacted, Limits.ENTRY_BYTES);
  }

  /**
   * A log's name or an insert id cannot be masked and still work, so one with a secret is left out.
   */
  private OptionalParts parts(OptionalParts parts, TextLimiter limiter) {
    LogName log = parts.logName();
    Resource resource = parts.resource();
    String insertId = parts.insertId();
    return new OptionalParts(
        limiter.apply(parts.httpRequest()),
        limiter.apply(parts.operation()),
        limiter.apply(parts.sourceLocation()),
        log == null || texts.hasSecret(log.id()) ? null : log,
        resource == null ? null : Resource.of(resource.type(), members(resource.labels())),
        insertId == null || texts.hasSecret(insertId) ? null : insertId,
        parts.text(),
        parts.proto() == null ? null : new ProtoRedactor(texts).redact(parts.proto()),
        parts.error() == null ? null : error(parts.error(), limiter));
  }

  private ErrorEvent error(ErrorEvent error, TextLimiter limiter) {
    ThrowableSnapshot thrown = error.thrown();
    if (thrown != null) {
      // As a whole, since a secret may span lines.
      String printed = thrown.print();
      String shown = texts.redact(printed);
      thrown = shown.equals(printed) ? thrown : ThrowableSnapshot.parse(shown);
    }
    return new ErrorEvent(
        limiter.apply(error.service()),
        thrown,
        limiter.apply(error.location()),
        limiter.apply(error.request()));
  }

  /** A key such as {@code stack_trace} means the field that the user sees. */
  private boolean hidesFieldOf(@Nullable ErrorEvent error) {
    return error != null && ErrorFields.KEYS.stream().anyMatch(texts::hidesKey);
  }

  /** Returns the map itself if it has no secret. */
  @SuppressWarnings("unchecked") // Text stays text, so a label's value does.
  private <V> Map<String, V> members(Pairs<V> members) {
    Map<String, V> redacted = null;
    for (int i = 0; i < members.size(); i++) {
      String key = members.key(i);
      boolean harmless = isHarmless(key);
      V value = members.value(i);
      V shown = (V) (!harmless && texts.hidesKey(key) ? hide(value) : value(value));
      if (redacted == null && (!harmless || shown != value)) {
        redacted = new LinkedHashMap<>();
        for (int before = 0; before < i; before++) {
          redacted.put(members.key(before), members.value(before));
        }
      }
      if (redacted != null) {
        String name = harmless ? key : Text.clip(texts.redact(key), Limits.KEY_BYTES);
        while (redacted.putIfAbsent(name, shown) != null) {
          name += "#" + redacted.size();
        }
      }
    }
    return redacted == null ? members : redacted;
  }

  private String hide(Object snapshot) {
    return texts.replace(JsonValues.asText(snapshot));
  }

  private boolean isHarmless(String key) {
    int slot = key.hashCode() & (harmlessKeys.length - 1);
    if (key.equals(harmlessKeys[slot])) {
      return true;
    }
    boolean harmless =
        key.length() <= LONGEST_KEPT_KEY && !texts.hidesKey(key) && !texts.hasSecret(key);
    if (harmless) {
      harmlessKeys[slot] = key;
    }
    return harmless;
  }

  private Object value(Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      Map<String, Object> shown = members(struct.fields());
      if (isHiddenPair(struct.fields())) {
        shown = new LinkedHashMap<>(shown);
        shown.put("value", hide(requireNonNull(struct.fields().get("value"))));
      }
      return shown == struct.fields() ? struct : Values.Struct.of(shown);
    }
    if (snapshot instanceof Values.Items items) {
      return items(items);
    }
    if (snapshot instanceof Long || snapshot instanceof Integer) { // A card number fits one.
      String digits = snapshot.toString();
      String shown = texts.redact(digits);
      return shown.equals(digits) ? snapshot : shown;
    }
    return snapshot instanceof String text ? texts.redact(text) : snapshot;
  }

  private Values.Items items(Values.Items items) {
    List<Object> shown = items.values();
    for (int i = 0; i < shown.size(); i++) {
      Object item = value(shown.get(i));
      if (item != shown.get(i)) {
        shown = shown == items.values() ? new ArrayList<>(shown) : shown;
        shown.set(i, item);
      }
    }
    return shown == items.values() ? items : Values.Items.of(shown);
  }

  /** As a header, a cookie or a variable often is: {@code {"name": "password", "value": "x"}}. */
  private boolean isHiddenPair(Map<String, Object> members) {
    return members.containsKey("value")
        && members.getOrDefault("name", members.get("key")) instanceof String name
        && texts.hidesKey(name);
  }
}
