package dev.sluice.internal.format;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.metadata.MetadataLookup;
import dev.sluice.internal.metadata.MetadataServer;
import dev.sluice.internal.transport.LineFormat;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands before a trace id. A serverless platform's request entries have the project there,
 * and entries group only under an equal string. It belongs to the thread that formats.
 */
final class TracePrefix {
  private static final Duration LEAST_WAIT = Duration.ofMillis(250);
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final @Nullable MetadataLookup lookup;
  private final LineFormat.Host host;
  private String prefix;

  TracePrefix(LineFormat.Host host) {
    Environment environment = host.client().environment();
    this.host = host;
    this.prefix = of(environment.firstOf("GOOGLE_CLOUD_PROJECT", "GOOGLE_PROJECT_ID"));
    MetadataServer server = prefix.isEmpty() ? serverOf(environment) : null;
    this.lookup =
        server == null
            ? null
            : MetadataLookup.start(server, List.of(MetadataServer.PROJECT), () -> {});
  }

  /** Blocks only in the lookup's first seconds. It is empty for as long as no project is known. */
  String get() {
    if (lookup != null && prefix.isEmpty()) {
      lookup.await(LEAST_WAIT, PATIENCE, host::isInHurry);
      prefix = of(lookup.values().get(MetadataServer.PROJECT));
    }
    return prefix;
  }

  void close() {
    if (lookup != null) {
      lookup.close();
    }
  }

  private static @Nullable MetadataServer serverOf(Environment environment) {
    try {
      return MetadataServer.isServerless(environment) ? MetadataServer.of(environment) : null;
    } catch (IllegalArgumentException badAddress) {
      return null; // Lines can do without the server, and the variable may be meant for others.
    }
  }

  private static String of(@Nullable String project) {
    return project == null ? "" : "projects/" + project + "/traces/";
  }
}
