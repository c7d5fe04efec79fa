package dev.sluice.internal.setup;

import dev.sluice.Destination;
import dev.sluice.Enhancer;
import dev.sluice.LossReport;
import dev.sluice.Preset;
import dev.sluice.Severity;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.redact.RedactionRules;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a builder was told. Null leaves a setting to the environment, the preset and the default.
 */
public final class ClientSettings {
  public final String name;
  public Environment environment = new Environment(System.getenv());
  public @Nullable Preset preset;

  public final List<DestinationSettings> destinations = new ArrayList<>();
  public @Nullable Destination fallback;
  public @Nullable String logName;
  public final Map<String, LogName> logNamesByTopic = new HashMap<>();

  public @Nullable LevelRules levels;
  public Sampler.@Nullable Rate sampling;
  public @Nullable Integer repeats;
  public @Nullable Double pricePerGib;
  public @Nullable Boolean foldStackTraces;

  public final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
  public final Map<String, String> labels = new LinkedHashMap<>();
  public @Nullable Service service;
  public @Nullable String environmentName;
  public final List<Enhancer> enhancers = new ArrayList<>();
  public RedactionRules redaction = RedactionRules.NONE;
  public @Nullable Object objectMapper;
  public @Nullable Boolean omitEmptyValues;
  public boolean fillFromContext = true;
  public @Nullable Boolean sourceLocation;
  public boolean reportErrorsWithoutCause;

  public @Nullable Severity flushSeverity;
  public @Nullable Duration flushInterval;
  public @Nullable Integer maxQueuedEntries;
  public @Nullable Long maxQueuedBytes;
  public @Nullable Integer maxBatchEntries;
  public int maxCallsInFlight = 16;
  public @Nullable Duration maxWait;
  public Duration maxRetryTime = Duration.ofMinutes(5);
  public Consumer<LossReport> onLoss = report -> {};
  public Duration shutdownTimeout = Duration.ofSeconds(8);
  public boolean flushOnExit = true;

  /** As it is now, since it may later be redirected into a logger. */
  PrintStream standardError = System.err;

  /** A bridge's own client starts while its framework cannot take Reactor's lines. */
  public boolean ownedByBridge;

  public ClientSettings(String name) {
    this.name = name;
  }
}
