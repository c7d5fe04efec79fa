package dev.sluice.spring.internal;

import dev.sluice.internal.bridge.Exclusions;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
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
 * @param namesFormat whether they choose the console's format
 */
record StructuredLogging(@Nullable String mask, boolean namesFormat, Exclusions exclusions) {
  static final StructuredLogging NONE = new StructuredLogging(null, false, Exclusions.NONE);

  private static final String JSON = "logging.structured.json.";
  private static final String FORMAT = "logging.structured.format.console";

  /** Where Boot's formats have the message and the exception. */
  private static final Pattern CONTENT =
      Pattern.compile("(short_|full_)?message|stack_trace|error|_?error[._](message|stack_trace)");

  private static final Pattern BOOTS_OWN =
      Pattern.compile("\"(ecs|ecs\\.version|short_message|@version)\":");
  private static final String OWN_FORMAT = "a structured format of its own";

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
        maskIn(environment, excluded),
        environment.containsProperty(FORMAT),
        new Exclusions(key -> false, paths));
  }

  /** An encoder does not tell the format that a file has given it, but its text does. */
  @Nullable String maskOf(Supplier<Object> sample) {
    if (mask != null || namesFormat) {
      return mask;
    }
    try {
      return BOOTS_OWN.matcher(String.valueOf(sample.get())).find() ? null : OWN_FORMAT;
    } catch (RuntimeException failed) {
      return OWN_FORMAT;
    }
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
