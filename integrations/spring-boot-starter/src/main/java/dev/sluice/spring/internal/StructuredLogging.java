package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.Exclusions;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * What Boot's properties keep out of its structured formats.
 *
 * @param mask names one whose effect Sluice cannot repeat
 */
record StructuredLogging(@Nullable String mask, Exclusions exclusions) {
  static final StructuredLogging NONE = new StructuredLogging(null, Exclusions.NONE);

  private static final String JSON = "logging.structured.json.";
  private static final String FORMAT = "logging.structured.format.console";

  /** Where Boot's formats have the message and the exception. */
  private static final Pattern CONTENT =
      Pattern.compile("(short_|full_)?message|stack_trace|error|_?error[._](message|stack_trace)");

  static StructuredLogging of(Environment environment) {
    Set<String> excluded = list(environment, JSON + "exclude");
    String prefix = environment.getProperty(JSON + "context.prefix", "");
    Set<String> paths = new HashSet<>(excluded);
    for (String path : excluded) {
      // GELF starts each key with an underscore, and joins a prefix with one.
      paths.add(
          path.replaceFirst(prefix.isEmpty() ? "^_" : "^_?" + Pattern.quote(prefix) + "[._]?", ""));
    }
    if (paths.contains("")
        || "false".equalsIgnoreCase(environment.getProperty(JSON + "context.include"))) {
      paths.add("*");
    }
    return new StructuredLogging(
        maskIn(environment, excluded), new Exclusions(key -> false, paths));
  }

  private static @Nullable String maskIn(Environment environment, Set<String> excluded) {
    if (environment.getProperty(FORMAT, "").contains(".")) { // A class of the application's.
      return FORMAT;
    } else if (excluded.stream().anyMatch(CONTENT.asMatchPredicate())) {
      return JSON + "exclude";
    }
    return Stream.of(JSON + "include", JSON + "customizer")
        .filter(name -> !list(environment, name).isEmpty())
        .findFirst()
        .orElse(null);
  }

  private static Set<String> list(Environment environment, String name) {
    return Binder.get(environment).bind(name, Bindable.setOf(String.class)).orElseGet(Set::of);
  }
}
