package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.entry.Shortages;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Applies rules to an entry. It never throws: what it cannot search, it hides. Thread-safe. */
public final class Redactor implements UnaryOperator<Entry> {
  public static final String MASK = "REDACTED";

  private final Shortages shortages = new Shortages();
  private final TextRedactor texts;

  Redactor(Rules rules) {
    this.texts = new TextRedactor(rules);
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
          MASK,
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
            name(entry.topic()),
            entry.payload() instanceof Payload.Proto proto
                ? new ProtoRedactor(texts).redact(proto)
                : entry.payload().with(text(entry.message()), fields),
            labels,
            entry.trace(),
            details(entry.details()),
            null);
    return Fitter.fit(redacted, Limits.ENTRY_BYTES); // A replacement can be longer than its secret.
  }

  /**
   * A log's name or an insert id cannot be masked and still work, so one with a secret is left out.
   */
  @SuppressWarnings("ReferenceEquality")
  private Details details(Details details) {
    if (details == Details.NONE) {
      return details;
    }
    Operation operation = details.operation();
    SourceLocation location = details.sourceLocation();
    LogName log = details.logName();
    Resource resource = details.resource();
    String insertId = details.insertId();
    return new Details(
        details.httpRequest() == null ? null : request(details.httpRequest()),
        operation == null
            ? null
            : new Operation(
                name(operation.id()),
                name(operation.producer()),
                operation.first(),
                operation.last()),
        location == null
            ? null
            : new SourceLocation(name(location.file()), location.line(), name(location.function())),
        log == null || hasSecret(log.id()) ? null : log,
        resource == null
            ? null
            : Resource.of(
                resource.type(), members(resource.labels(), this::text, hidden -> hidden)),
        insertId == null || hasSecret(insertId) ? null : insertId);
  }

  private HttpRequestInfo request(HttpRequestInfo request) {
    return request.toBuilder()
        .method(name(request.method()))
        .protocol(name(request.protocol()))
        .url(Text.clip(text(request.url()), Limits.URL_BYTES))
        .referer(Text.clip(text(request.referer()), Limits.URL_BYTES))
        .userAgent(name(request.userAgent()))
        .remoteIp(name(request.remoteIp()))
        .serverIp(name(request.serverIp()))
        .build();
  }

  private <V> Map<String, V> members(
      Map<String, V> members, UnaryOperator<V> redact, Function<String, V> asValue) {
    Map<String, V> redacted = new LinkedHashMap<>();
    members.forEach(
        (key, value) -> {
          V shown =
              texts.hidesKey(key)
                  ? asValue.apply(texts.replace(JsonValues.asText(value)))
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
      Map<String, Object> shown = members(struct.fields(), this::value, hidden -> hidden);
      if (isHiddenPair(struct.fields())) {
        shown.put(
            "value",
            texts.replace(JsonValues.asText(requireNonNull(struct.fields().get("value")))));
      }
      return Values.Struct.of(shown);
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

  /** As a header, a cookie or a variable often is: {@code {"name": "password", "value": "x"}}. */
  private boolean isHiddenPair(Map<String, Object> members) {
    return members.containsKey("value")
        && members.getOrDefault("name", members.get("key")) instanceof String name
        && texts.hidesKey(name);
  }

  private String text(String text) {
    return texts.redact(text);
  }

  private String name(String text) {
    return Text.clip(text(text), Limits.NAME_BYTES);
  }

  private boolean hasSecret(String text) {
    return !text(text).equals(text);
  }
}
