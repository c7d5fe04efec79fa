package dev.sluice.emulator.internal.page;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node in the tree of an entry's fields.
 *
 * @param value a string as it is, and any other leaf as JSON
 * @param filter the query that finds entries with this value, if the language has one
 */
record Field(String name, Kind kind, String value, @Nullable String filter, List<Field> children) {
  enum Kind {
    STRING,
    LITERAL,
    OBJECT,
    LIST
  }

  static Field object(String name, List<Field> children) {
    return new Field(name, Kind.OBJECT, "{}", null, children);
  }

  static Field list(String name, List<Field> children) {
    return new Field(name, Kind.LIST, "[]", null, children);
  }
}
