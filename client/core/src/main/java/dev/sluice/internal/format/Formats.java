package dev.sluice.internal.format;

import dev.sluice.EntryView;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.value.Text;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The formats, and their names in {@code LOG_CONVERTER}. */
public final class Formats {
  public static final LineFormat.Factory GOOGLE =
      (client, terminal) -> new GoogleFormat(GoogleFormat.PLATFORM, client);
  public static final LineFormat.Factory FLUENT_BIT =
      (client, terminal) -> new GoogleFormat(GoogleFormat.FLUENT_BIT, client);
  public static final LineFormat.Factory OPS_AGENT =
      (client, terminal) -> new GoogleFormat(GoogleFormat.OPS_AGENT, client);
  public static final LineFormat.Factory BUNYAN =
      (client, terminal) -> new NodeFormat(NodeFormat.Dialect.BUNYAN, client);
  public static final LineFormat.Factory PINO =
      (client, terminal) -> new NodeFormat(NodeFormat.Dialect.PINO, client);
  public static final LineFormat.Factory CLOUD_WATCH =
      (client, terminal) -> new NodeFormat(NodeFormat.Dialect.CLOUD_WATCH, client);
  public static final LineFormat.Factory CONSOLE =
      (client, terminal) -> new ConsoleFormat(terminal, client.environment());
  public static final LineFormat.Factory BY_TERMINAL =
      (client, terminal) -> (terminal ? CONSOLE : GOOGLE).create(client, terminal);

  private static final Map<String, LineFormat.Factory> NAMED =
      SettingParser.table(
          Map.entry("google gcp stackdriver json", GOOGLE),
          Map.entry("fluentbit", FLUENT_BIT),
          Map.entry("opsagent", OPS_AGENT),
          Map.entry("bunyan", BUNYAN),
          Map.entry("pino", PINO),
          Map.entry("cloudwatch aws", CLOUD_WATCH),
          Map.entry("console text pretty", CONSOLE));

  private Formats() {}

  public static LineFormat.Factory named(String setting, String name) {
    return SettingParser.choice(setting, name, NAMED);
  }

  public static LineFormat.Factory custom(Function<EntryView, String> line) {
    return (client, terminal) ->
        (entry, out) -> {
          // A tab may be the format's own separator, and starts no line.
          String[] cells = line.apply(new View(entry)).replaceFirst("\r?\n\\z", "").split("\t", -1);
          out.line(Stream.of(cells).map(Text::printable).collect(Collectors.joining("\t")));
        };
  }
}
