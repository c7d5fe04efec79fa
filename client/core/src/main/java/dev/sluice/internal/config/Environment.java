package dev.sluice.internal.config;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Environment variables as people set them: padded, quoted, or empty to mean unset. */
public final class Environment {
  private final Map<String, String> variables;

  public Environment(Map<String, String> variables) {
    this.variables = variables;
  }

  public @Nullable String get(String name) {
    String value = SettingParser.unquoted(variables.getOrDefault(name, ""));
    return value.isEmpty() ? null : value;
  }

  /** Returns the value of the first of these that is set. */
  public @Nullable String firstOf(String... names) {
    return Stream.of(names).map(this::get).filter(Objects::nonNull).findFirst().orElse(null);
  }

  public boolean hasAll(String... names) {
    return Stream.of(names).allMatch(name -> get(name) != null);
  }
}
