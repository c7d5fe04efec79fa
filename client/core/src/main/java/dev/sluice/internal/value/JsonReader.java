package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;

/** Reads the text of an object that prints itself as JSON. */
final class JsonReader {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonReader() {}

  static boolean isValid(String text) {
    try (JsonParser json = FACTORY.createParser(text)) {
      return json.nextToken() != null && json.skipChildren().nextToken() == null;
    } catch (IOException malformed) {
      return false;
    }
  }

  static void walk(String text, SnapshotBuilder out) throws IOException {
    try (JsonParser json = FACTORY.createParser(text)) {
      json.nextToken();
      walk(json, out);
    }
  }

  private static void walk(JsonParser json, SnapshotBuilder out) throws IOException {
    JsonToken token = json.currentToken();
    if (token.isStructStart() && out.isAtDepthLimit()) {
      json.skipChildren();
      out.scalar(SnapshotBuilder.TOO_DEEP);
    } else if (token.isStructStart()) {
      walkMembers(json, out);
    } else if (token == JsonToken.VALUE_NUMBER_FLOAT) {
      out.number(json.getDecimalValue());
    } else if (token.isNumeric()) {
      out.number(json.getNumberValue());
    } else if (token.isBoolean()) {
      out.scalar(json.getBooleanValue());
    } else {
      out.scalar(token == JsonToken.VALUE_NULL ? Values.Null.VALUE : json.getText());
    }
  }

  private static void walkMembers(JsonParser json, SnapshotBuilder out) throws IOException {
    if (json.isExpectedStartObjectToken()) {
      out.startStruct(null);
    } else {
      out.startItems(null);
    }
    while (!json.nextToken().isStructEnd()) {
      if (json.currentToken() == JsonToken.FIELD_NAME) {
        out.name(json.currentName());
      } else {
        walk(json, out);
      }
    }
    out.end();
  }
}
