package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.auth.Credentials;
import dev.sluice.context.internal.Pairs;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.metadata.MetadataLookup;
import dev.sluice.internal.metadata.MetadataServer;
import dev.sluice.internal.transport.TransportHost;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Completes the user's settings from the environment at once, and by detection later. After its
 * construction one thread uses it, but any may close it.
 */
public final class Setup {
  private static final String EMULATOR_VARIABLE = "LOGGING_EMULATOR_HOST";

  /** How long it waits for a metadata server that nothing points to. */
  private static final Duration SHORT_WAIT = Duration.ofMillis(1500);

  /**
   * All that a connection needs.
   *
   * @param credentials null exactly when the endpoint is an emulator, and so in plaintext
   * @param quotaProject null to leave that to the credentials
   */
  public record Result(
      Endpoint endpoint,
      @Nullable Credentials credentials,
      @Nullable String quotaProject,
      Defaults defaults) {}

  private final ApiSettings settings;
  private final TransportHost host;
  private final Environment environment;
  private final Runnable onNewMetadata;
  private final @Nullable Endpoint emulator;
  private final @Nullable MetadataServer metadataServer;
  private final @Nullable String givenProject;
  private final @Nullable String quotaProject;
  private final @Nullable String parent;
  private final @Nullable String resourceType;

  /** From the settings, the environment or the credentials. */
  private @Nullable String knownProject;

  private @Nullable MetadataLookup lookup;
  private boolean closed;

  /**
   * Checks all that can be checked without I/O, so that it fails on the builder's thread.
   *
   * @param onNewMetadata runs, on any thread, when {@link #defaults} may have changed
   */
  public Setup(ApiSettings settings, TransportHost host, Runnable onNewMetadata) {
    ApiSettings.Filing filing = settings.filing();
    this.environment = host.client().environment();
    String emulatorHost =
        settings.link().endpoint() == null ? environment.get(EMULATOR_VARIABLE) : null;
    this.settings = settings;
    this.host = host;
    this.onNewMetadata = onNewMetadata;
    this.emulator = emulatorHost == null ? null : Endpoint.parse(EMULATOR_VARIABLE, emulatorHost);
    this.metadataServer = emulator == null ? MetadataServer.of(environment) : null;
    this.givenProject =
        filing.projectId() != null ? filing.projectId() : Projects.from(environment);
    this.quotaProject =
        emulator == null ? Projects.forQuota(settings.identity(), environment) : null;
    this.parent = filing.parent() != null ? filing.parent() : Projects.parentFrom(environment);
    this.resourceType = filing.resource() == null ? ResourceTypes.from(environment) : null;
    if (emulator != null && givenProject == null && parent == null) {
      throw new IllegalStateException(Projects.MISSING);
    }
  }

  public boolean usesTls() {
    return emulator == null;
  }

  /**
   * Blocks while it reads files and waits for the metadata server.
   *
   * @throws SetupException if credentials or project are missing
   */
  public Result run() {
    Credentials credentials =
        emulator == null ? CredentialSource.find(settings.identity(), environment) : null;
    knownProject = givenProject != null ? givenProject : Projects.from(credentials);
    boolean incomplete =
        credentials == null
            || settings.filing().resource() == null
            || (knownProject == null && parent == null);
    MetadataLookup asked = incomplete ? lookUp() : null;
    if (asked != null) {
      asked.await(SHORT_WAIT, settings.link().metadataWait(), host::isInHurry);
    }
    // Read before the answers, so that one which comes in between cannot make a lack final.
    boolean awaited = asked != null && asked.expectsMore();
    boolean found = asked != null && asked.hasFoundServer();
    if (credentials == null && emulator == null) {
      if (!found) {
        throw missing(CredentialSource.MISSING, awaited);
      }
      credentials = new MetadataCredentials(requireNonNull(metadataServer));
    }
    if (project(metadata()) == null && parent == null) {
      throw missing(Projects.MISSING, awaited);
    }
    Result result = new Result(endpointFor(credentials), credentials, quotaProject, defaults());
    if (asked != null && !found && settings.filing().resource() == null && resourceType == null) {
      host.report(
          "No metadata server answered, so entries are filed under the resource \"global\""
              + (awaited ? " until one does" : "")
              + ". To choose another, set resource on CloudLogging.builder().");
    }
    return result;
  }

  /** Returns how entries are filed, by what is known now. It must follow a successful run. */
  public Defaults defaults() {
    ApiSettings.Filing filing = settings.filing();
    Map<String, String> metadata = metadata();
    String project = project(metadata);
    Platform platform =
        filing.resource() != null
            ? new Platform(filing.resource(), Map.of())
            : Platform.detect(environment, metadata, project, resourceType);
    return new Defaults(
        requireNonNullElse(parent, "projects/" + project),
        host.client().logId(),
        project == null || filing.bareTraceIds() ? "" : "projects/" + project + "/traces/",
        platform.resource(),
        Pairs.of(platform.entryLabels()));
  }

  public synchronized void close() {
    closed = true;
    if (lookup != null) {
      lookup.close();
    }
  }

  /** Goes on with the earlier lookup, unless that has given up. */
  private synchronized @Nullable MetadataLookup lookUp() {
    if (metadataServer != null
        && !closed
        && (lookup == null
            || (lookup.hasEnded() && !lookup.values().containsKey(MetadataServer.PROJECT)))) {
      lookup = MetadataLookup.start(metadataServer, Platform.METADATA_PATHS, onNewMetadata);
    }
    return lookup;
  }

  private synchronized Map<String, String> metadata() {
    return lookup == null ? Map.of() : lookup.values();
  }

  private @Nullable String project(Map<String, String> metadata) {
    return knownProject != null ? knownProject : metadata.get(MetadataServer.PROJECT);
  }

  private Endpoint endpointFor(@Nullable Credentials credentials) {
    Endpoint given = emulator != null ? emulator : settings.link().endpoint();
    try {
      return given != null
          ? given
          : Endpoint.parse(
              "The endpoint of the credentials' universe domain",
              "logging." + requireNonNull(credentials).getUniverseDomain() + ":443");
    } catch (IOException failure) {
      throw new SetupException(
          "The credentials' universe domain is not known yet: " + failure + ".", failure, true);
    }
  }

  private static SetupException missing(String cure, boolean awaited) {
    return new SetupException(
        (awaited ? "The metadata server has not answered yet. " : "") + cure, null, awaited);
  }
}
