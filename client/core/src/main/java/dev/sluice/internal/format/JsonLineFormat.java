package dev.sluice.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the JSON formats share: one object a line, and the parts that they spell alike. */
abstract class JsonLineFormat implements LineFormat {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .characterEscapes(new Unprintables())
          .enable(com.fasterxml.jackson.core.StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .rootValueSeparator((String) null)
          .build();

  /** Kept from line to line. Null after a failure, which leaves it in the middle of an object. */
  private @Nullable JsonGenerator generator;

  private final RepeatedText repeated = new RepeatedText();

  abstract void writeMembers(Entry entry, JsonGenerator json) throws IOException;

  /** Whether the format gives this key a meaning, so that a user's field must not have it. */
  abstract boolean isReserved(String key);

  @Override
  public void write(Entry entry, LineBuffer out) throws IOException {
    JsonGenerator json =
        generator != null && generator.getOutputTarget() == out
            ? generator
            : FACTORY.createGenerator(out);
    generator = null;
    json.writeStartObject();
    writeMembers(entry, json);
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
    generator = json;
  }

  /** Writes the message under this key, the topic and the fields. */
  final void writePayload(Entry entry, String messageKey, JsonGenerator json) throws IOException {
    text(json, messageKey, entry.message());
    ProtoPayload proto = entry.parts().proto();
    if (proto != null) {
      text(json, "@type", proto.typeUrl());
      json.writeBinaryField("value", proto.value());
    } else if (entry.parts().isJson()) {
      text(json, Keys.TOPIC, entry.topic());
    }
    Pairs<Object> fields = entry.fieldsWithError();
    for (int i = 0; i < fields.size(); i++) {
      String key = fields.key(i);
      if (!isWrittenElsewhere(key, fields.value(i))) {
        String name = isReserved(key) ? Keys.unused(key + "_", fields::containsKey) : key;
        if (fields.value(i) instanceof String text) {
          text(json, name, text);
        } else {
          key(json, name);
          JsonValues.write(fields.value(i), json);
        }
      }
    }
  }

  boolean isWrittenElsewhere(String key, Object value) {
    return false;
  }

  final void key(JsonGenerator json, String key) throws IOException {
    repeated.key(json, key);
  }

  final void text(JsonGenerator json, String key, String value) throws IOException {
    repeated.text(json, key, value);
  }

  final void labels(JsonGenerator json, String key, Pairs<String> labels) throws IOException {
    if (!labels.isEmpty()) {
      key(json, key);
      json.writeStartObject();
      for (int i = 0; i < labels.size(); i++) {
        text(json, labels.key(i), labels.value(i));
      }
      json.writeEndObject();
    }
  }

  final void operation(JsonGenerator json, String key, @Nullable Operation operation)
      throws IOException {
    if (operation != null) {
      json.writeObjectFieldStart(key);
      text(json, "id", operation.id());
      text(json, "producer", operation.producer());
      flag(json, "first", operation.first());
      flag(json, "last", operation.last());
      json.writeEndObject();
    }
  }

  /** As protobuf's JSON has it: 64-bit numbers and the latency are strings. */
  final void httpRequest(JsonGenerator json, String key, @Nullable HttpRequestInfo request)
      throws IOException {
    if (request == null) {
      return;
    }
    json.writeObjectFieldStart(key);
    known(json, "requestMethod", request.method());
    known(json, "requestUrl", request.url());
    known(json, "requestSize", request.requestBytes());
    if (request.status() != 0) {
      json.writeNumberField("status", request.status());
    }
    known(json, "responseSize", request.responseBytes());
    known(json, "userAgent", request.userAgent());
    known(json, "remoteIp", request.remoteIp());
    known(json, "serverIp", request.serverIp());
    known(json, "referer", request.referer());
    known(json, "latency", seconds(request.latency()));
    known(json, "protocol", request.protocol());
    flag(json, "cacheLookup", request.cacheLookup());
    flag(json, "cacheHit", request.cacheHit());
    flag(json, "cacheValidatedWithOriginServer", request.cacheValidatedWithOriginServer());
    known(json, "cacheFillBytes", request.cacheFillBytes());
    json.writeEndObject();
  }

  /** Without sign, exponent or the locale's comma, on which the agents choke. */
  private static String seconds(Duration latency) {
    if (latency.isNegative() || latency.isZero()) {
      return "";
    }
    String nanos = String.valueOf(1_000_000_000L + latency.toNanosPart()).substring(1);
    return latency.toSeconds()
        + "."
        + (nanos.endsWith("000") ? nanos.substring(0, 6) : nanos)
        + "s";
  }

  private void known(JsonGenerator json, String key, String value) throws IOException {
    if (!value.isEmpty()) {
      text(json, key, value);
    }
  }

  private void known(JsonGenerator json, String key, long value) throws IOException {
    known(json, key, value == 0 ? "" : Long.toString(value));
  }

  private static void flag(JsonGenerator json, String key, boolean value) throws IOException {
    if (value) {
      json.writeBooleanField(key, true);
    }
  }

  /** JSON lets some characters stand that a terminal obeys, or that some readers split lines at. */
  private static final class Unprintables extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    private final int[] ascii = standardAsciiEscapesForJSON();

    Unprintables() {
      ascii[0x7F] = ESCAPE_STANDARD;
    }

    @Override
    public int[] getEscapeCodesForAscii() {
      return ascii;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int character) {
      return Text.isUnprintable(character)
          ? new SerializedString(Text.printable(Character.toString(character)))
          : null;
    }
  }
}
