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
      (host, terminal) -> new GoogleFormat(GoogleFormat.PLATFORM, host);
  public static final LineFormat.Factory FLUENT_BIT =
      (host, terminal) -> new GoogleFormat(GoogleFormat.FLUENT_BIT, host);
  public static final LineFormat.Factory OPS_AGENT =
      (host, terminal) -> new GoogleFormat(GoogleFormat.OPS_AGENT, host);
  public static final LineFormat.Factory BUNYAN =
      (host, terminal) -> new NodeFormat(NodeFormat.Dialect.BUNYAN, host.client());
  public static final LineFormat.Factory PINO =
      (host, terminal) -> new NodeFormat(NodeFormat.Dialect.PINO, host.client());
  public static final LineFormat.Factory CLOUD_WATCH =
      (host, terminal) -> new NodeFormat(NodeFormat.Dialect.CLOUD_WATCH, host.client());
  public static final LineFormat.Factory CONSOLE =
      (host, terminal) -> new ConsoleFormat(terminal, host.client().environment());
  public static final LineFormat.Factory BY_TERMINAL =
      (host, terminal) -> (terminal ? CONSOLE : GOOGLE).create(host, terminal);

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
    return (host, terminal) ->
        (entry, out) -> {
          // A tab may be the format's own separator, and starts no line.
          String[] cells = line.apply(new View(entry)).replaceFirst("\r?\n\\z", "").split("\t", -1);
          out.line(Stream.of(cells).map(Text::printable).collect(Collectors.joining("\t")));
        };
  }
}
