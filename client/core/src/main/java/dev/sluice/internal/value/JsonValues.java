package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Renders snapshots as JSON. */
public final class JsonValues {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonValues() {}

  /** Returns text as it is, and anything else as JSON. */
  public static String asText(Object snapshot) {
    return snapshot instanceof String text ? text : asJson(snapshot);
  }

  public static String asJson(Object snapshot) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(snapshot, json);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  public static void write(Object snapshot, JsonGenerator json) throws IOException {
    if (snapshot instanceof String text) {
      json.writeString(Text.wellFormed(text));
    } else if (snapshot instanceof Double real) {
      json.writeNumber(real);
    } else if (snapshot instanceof Number integer) {
      json.writeNumber(integer.longValue());
    } else if (snapshot instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (snapshot instanceof Struct struct) {
      json.writeStartObject();
      for (int i = 0; i < struct.fields().size(); i++) {
        json.writeFieldName(Text.wellFormed(struct.fields().key(i)));
        write(struct.fields().value(i), json);
      }
      json.writeEndObject();
    } else if (snapshot instanceof Items items) {
      json.writeStartArray();
      for (Object item : items.values()) {
        write(item, json);
      }
      json.writeEndArray();
    } else {
      json.writeNull();
    }
  }
}
