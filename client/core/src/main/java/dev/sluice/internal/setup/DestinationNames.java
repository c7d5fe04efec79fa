package dev.sluice.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.SettingParser;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads {@code LOG_DESTINATION}. */
public final class DestinationNames {
  private static final String FILE_SCHEME = "file://";

  /** A bare word is more likely a misspelt name than a file. */
  private static final Pattern PATH =
      Pattern.compile("(?i)(?!\\w{2,}:).*(?:[/\\\\].+|\\.(?:log|json|jsonl|ndjson|txt))");

  private static final Map<String, Supplier<Destination>> NAMED =
      SettingParser.table(
          Map.entry("stdout", Destination::stdout),
          Map.entry("stderr", Destination::stderr),
          Map.entry("split", Destination::split),
          Map.entry("gcp google googlecloud", () -> Destination.stdout(Format.google())),
          Map.entry("stackdriver", () -> fromModule("stackdriver", "grpc")),
          Map.entry("otlp", () -> fromModule("otlp", "otlp")),
          Map.entry("nil null void blackhole nether", Destination::nil));

  private DestinationNames() {}

  public static List<Destination> parse(String variable, String value) {
    Map<Object, Destination> distinct = new LinkedHashMap<>();
    for (String item : SettingParser.list(value)) {
      Supplier<Destination> named = SettingParser.find(item, NAMED);
      if (named != null) {
        distinct.putIfAbsent(named, named.get());
      } else {
        Path path = pathOf(variable, item);
        distinct.putIfAbsent(path, Destination.file(path));
      }
    }
    if (distinct.isEmpty()) {
      throw refusal(variable, value);
    }
    return List.copyOf(distinct.values());
  }

  private static Path pathOf(String variable, String item) {
    boolean url = item.regionMatches(true, 0, FILE_SCHEME, 0, FILE_SCHEME.length());
    String path = url ? item.substring(FILE_SCHEME.length()) : item;
    boolean wrongSeparator =
        item.contains(";") || SettingParser.find(item.split("\\s", 2)[0], NAMED) != null;
    if (path.isEmpty()
        || (!url && wrongSeparator)
        || path.endsWith("/")
        || (!url && !PATH.matcher(item).matches())) {
      throw refusal(variable, item);
    }
    try {
      return SettingParser.path(
          variable, url ? URLDecoder.decode(path.replace("+", "%2B"), UTF_8) : path);
    } catch (IllegalArgumentException malformed) {
      throw refusal(variable, item);
    }
  }

  private static IllegalArgumentException refusal(String variable, String item) {
    return Checks.refuse(
        variable,
        "list, with commas, some of "
            + String.join(", ", NAMED.keySet())
            + " or files such as ./app.log and file:///var/log/app",
        item);
  }

  private static Destination fromModule(String name, String module) {
    return ClassPath.create(
            "dev.sluice." + module + ".internal.Provider", DestinationProvider.class)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The destination "
                        + name
                        + " needs the dependency dev.sluice:sluice-"
                        + module))
        .create();
  }
}
