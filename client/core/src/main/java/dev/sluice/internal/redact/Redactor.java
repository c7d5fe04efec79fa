package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.entry.Shortages;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Applies rules to an entry. It never throws: what it cannot search, it hides. Thread-safe. */
public final class Redactor implements UnaryOperator<Entry> {
  public static final String MASK = "REDACTED";

  private final Shortages shortages = new Shortages();
  private final HiddenKeys keys;
  private final List<Finder> finders;
  private final UnaryOperator<String> replacement;

  Redactor(Rules rules) {
    this.keys = new HiddenKeys(rules.keys());
    this.finders = Stream.concat(Stream.of(keys), rules.finders().stream()).toList();
    this.replacement = requireNonNullElse(rules.replacement(), secret -> MASK);
  }

  /**
   * The result carries no redaction, so a retry or the fallback does not apply it twice. It throws
   * only for want of memory, and can then be called again.
   */
  @Override
  public Entry apply(Entry entry) {
    try {
      return redact(entry);
    } catch (Throwable fault) {
      if (fault instanceof OutOfMemoryError shortage && shortages.isWorthAnotherTry(entry)) {
        throw shortage;
      }
      return Entry.of(
          entry.sequence(),
          entry.severity(),
          entry.timestamp(),
          entry.topic(),
          new Payload.Json(MASK, Pairs.empty()),
          Pairs.empty(),
          entry.trace(),
          Details.NONE,
          null);
    }
  }

  private Entry redact(Entry entry) {
    Pairs<String> labels =
        Pairs.of(members(entry.labels(), label -> text(label), hidden -> hidden));
    Pairs<Object> fields = Pairs.of(members(entry.fields(), this::value, hidden -> hidden));
    Entry redacted =
        Entry.of(
            entry.sequence(),
            entry.severity(),
            entry.timestamp(),
            entry.topic(),
            entry.payload().with(text(entry.message()), fields),
            labels,
            entry.trace(),
            details(entry.details()),
            null);
    return Fitter.fit(redacted, Limits.ENTRY_BYTES); // A replacement can be longer than its secret.
  }

  private Details details(Details details) {
    HttpRequestInfo request = details.httpRequest();
    if (request == null) {
      return details;
    }
    HttpRequestInfo redacted =
        request.toBuilder()
            .url(Text.clip(text(request.url()), Limits.URL_BYTES))
            .referer(Text.clip(text(request.referer()), Limits.URL_BYTES))
            .userAgent(Text.clip(text(request.userAgent()), Limits.NAME_BYTES))
            .remoteIp(Text.clip(text(request.remoteIp()), Limits.NAME_BYTES))
            .serverIp(Text.clip(text(request.serverIp()), Limits.NAME_BYTES))
            .build();
    return new Details(
        redacted,
        details.operation(),
        details.sourceLocation(),
        details.logName(),
        details.resource(),
        details.insertId());
  }

  private <V> Map<String, V> members(
      Map<String, V> members, UnaryOperator<V> redact, Function<String, V> asValue) {
    Map<String, V> redacted = new LinkedHashMap<>();
    members.forEach(
        (key, value) -> {
          V shown =
              keys.hides(key)
                  ? asValue.apply(replace(JsonValues.asText(value)))
                  : redact.apply(value);
          String name = Text.clip(text(key), Limits.KEY_BYTES);
          while (redacted.putIfAbsent(name, shown) != null) {
            name += "#" + redacted.size();
          }
        });
    return redacted;
  }

  private Object value(Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      return Values.Struct.of(members(struct.fields(), this::value, hidden -> hidden));
    }
    if (snapshot instanceof Values.Items items) {
      return Values.Items.of(items.values().stream().map(this::value).toList());
    }
    if (snapshot instanceof Long || snapshot instanceof Integer) { // A card number fits one.
      String shown = text(snapshot.toString());
      return shown.equals(snapshot.toString()) ? snapshot : shown;
    }
    return snapshot instanceof String text ? text(text) : snapshot;
  }

  private String text(String text) {
    BitSet secret = new BitSet();
    try {
      for (Finder finder : finders) {
        finder.mark(text, secret);
      }
      markBeforeCuts(text, secret);
    } catch (OutOfMemoryError shortage) {
      throw shortage;
    } catch (Throwable fault) {
      return MASK;
    }
    if (secret.isEmpty()) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    int shownFrom = 0;
    for (int start; (start = secret.nextSetBit(shownFrom)) >= 0; ) {
      if (out.length() > Limits.ENTRY_BYTES) {
        return out + Text.CUT;
      }
      out.append(text, shownFrom, start);
      shownFrom = secret.nextClearBit(start);
      out.append(replace(text.substring(start, shownFrom)));
    }
    return out.append(text, shownFrom, text.length()).toString();
  }

  /**
   * Oversize text was cut on the caller's thread, perhaps through a secret that no longer matches.
   */
  private void markBeforeCuts(String text, BitSet secret) {
    for (int from = 0, cut;
        (cut = text.indexOf(Text.CUT, from)) >= 0;
        from = cut + Text.CUT.length()) {
      String before = text.substring(from, cut);
      for (Finder finder : finders) {
        secret.set(from + finder.startOfCutSecret(before), cut);
      }
    }
  }

  private String replace(String secret) {
    try {
      return requireNonNull(replacement.apply(secret));
    } catch (OutOfMemoryError shortage) {
      throw shortage;
    } catch (Throwable fault) {
      return MASK;
    }
  }
}
