package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;

/** Renders snapshots as JSON. */
public final class JsonValues {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonValues() {}

  /** Returns text as it is, and anything else as JSON. */
  public static String asText(Object snapshot) {
    if (snapshot instanceof String text) {
      return text;
    }
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(snapshot, json);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  private static void write(Object snapshot, JsonGenerator json) throws IOException {
    if (snapshot instanceof Struct struct) {
      json.writeStartObject();
      for (Map.Entry<String, Object> field : struct.fields().entrySet()) {
        json.writeFieldName(field.getKey());
        write(field.getValue(), json);
      }
      json.writeEndObject();
    } else if (snapshot instanceof Items items) {
      json.writeStartArray();
      for (Object item : items.values()) {
        write(item, json);
      }
      json.writeEndArray();
    } else {
      json.writeObject(snapshot instanceof Values.Null ? null : snapshot);
    }
  }
}
