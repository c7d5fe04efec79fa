package dev.sluice.internal.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.lang.reflect.UndeclaredThrowableException;

/** Reads the text of a value that is JSON already, or says that it is. */
public final class JsonReader {
  private static final JsonFactory FACTORY = new JsonFactory();

  private JsonReader() {}

  static boolean isValid(String text) {
    try (JsonParser json = FACTORY.createParser(text)) {
      return json.nextToken() != null && json.skipChildren().nextToken() == null;
    } catch (IOException malformed) {
      return false;
    }
  }

  /** Writes the tree, or the text itself if that is no JSON. */
  public static void walk(String text, SnapshotBuilder out) {
    if (!isValid(text)) {
      out.scalar(text);
      return;
    }
    try (JsonParser json = FACTORY.createParser(text)) {
      for (JsonToken token; (token = json.nextToken()) != null; ) {
        if (token.isStructStart() && out.isAtDepthLimit()) {
          json.skipChildren();
          out.scalar(SnapshotBuilder.TOO_DEEP);
          continue;
        }
        switch (token) {
          case START_OBJECT -> out.startStruct(null);
          case START_ARRAY -> out.startItems(null);
          case END_OBJECT, END_ARRAY -> out.end();
          case FIELD_NAME -> out.name(json.currentName());
          case VALUE_NUMBER_FLOAT -> out.number(json.getDecimalValue());
          case VALUE_NUMBER_INT -> out.number(json.getNumberValue());
          case VALUE_TRUE, VALUE_FALSE -> out.scalar(json.getBooleanValue());
          default -> out.scalar(token == JsonToken.VALUE_NULL ? Values.Null.VALUE : json.getText());
        }
      }
    } catch (IOException tooLarge) {
      throw new UndeclaredThrowableException(tooLarge);
    }
  }
}
