package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNull;

import com.google.auth.Credentials;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.metadata.MetadataLookup;
import dev.sluice.internal.metadata.MetadataServer;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Completes the user's settings, for writing and reading alike: from the environment at once, and
 * by detection in {@link #search}. One thread searches at a time; any may ask or close.
 */
public final class Discovery {
  private static final String EMULATOR_VARIABLE = "LOGGING_EMULATOR_HOST";

  /** How long it waits for a metadata server that nothing points to. */
  private static final Duration SHORT_WAIT = Duration.ofMillis(1500);

  private final ApiSettings settings;
  private final Environment environment;
  private final Scope scope;
  private final Runnable onNewMetadata;
  private final @Nullable Endpoint emulator;
  private final @Nullable MetadataServer metadataServer;
  private final @Nullable Found<String> givenProject;
  private final @Nullable String quotaProject;
  private final @Nullable String parent;
  private final @Nullable String resourceType;

  /** Those that need no metadata server. */
  private volatile @Nullable Found<Credentials> ownCredentials;

  /** Whether the latest search ended while more answers were likely to come. */
  private volatile boolean awaited;

  private volatile boolean serverFound;

  private @Nullable MetadataLookup lookup;
  private boolean closed;

  /**
   * Checks all that can be checked without I/O, so that it fails on the builder's thread.
   *
   * @param onNewMetadata runs, on any thread, when the project or the platform may have changed
   */
  public Discovery(
      ApiSettings settings, Environment environment, Scope scope, Runnable onNewMetadata) {
    ApiSettings.Filing filing = settings.filing();
    String emulatorHost =
        settings.link().endpoint() == null ? environment.get(EMULATOR_VARIABLE) : null;
    this.settings = settings;
    this.environment = environment;
    this.scope = scope;
    this.onNewMetadata = onNewMetadata;
    this.emulator = emulatorHost == null ? null : Endpoint.parse(EMULATOR_VARIABLE, emulatorHost);
    this.metadataServer = emulator == null ? MetadataServer.of(environment) : null;
    this.givenProject =
        filing.projectId() != null
            ? new Found<>(filing.projectId(), Found.SETTINGS)
            : ProjectIdRules.from(environment);
    this.quotaProject =
        emulator == null ? ProjectIdRules.forQuota(settings.identity(), environment) : null;
    this.parent =
        filing.parent() != null ? filing.parent() : ProjectIdRules.parentFrom(environment);
    this.resourceType = needsPlatform() ? ResourceTypes.from(environment) : null;
  }

  /** False exactly when the endpoint is an emulator. */
  public boolean usesTls() {
    return emulator == null;
  }

  /**
   * Blocks while it reads files and waits for the metadata server.
   *
   * @param inHurry ends a long wait
   * @throws SetupException if a key file cannot be read
   */
  public void search(BooleanSupplier inHurry) {
    ownCredentials =
        usesTls() ? CredentialSource.find(settings.identity(), environment, scope) : null;
    boolean incomplete =
        ownCredentials == null || needsPlatform() || (knownProject() == null && parent == null);
    MetadataLookup asked = incomplete ? lookUp() : null;
    if (asked != null) {
      asked.await(SHORT_WAIT, settings.link().metadataWait(), inHurry);
    }
    // Read before the answers, so that one which comes in between cannot make a lack final.
    awaited = asked != null && asked.expectsMore();
    serverFound = asked != null && asked.hasFoundServer();
  }

  /**
   * Returns null for an emulator.
   *
   * @throws SetupException if the search found none
   */
  public @Nullable Found<Credentials> credentials() {
    if (ownCredentials != null || !usesTls()) {
      return ownCredentials;
    }
    if (!serverFound) {
      throw missing(CredentialSource.MISSING);
    }
    return new Found<>(
        new MetadataCredentials(requireNonNull(metadataServer), scope), Found.METADATA_SERVER);
  }

  /** Returns null to leave it to the credentials. */
  public @Nullable String quotaProject() {
    return quotaProject;
  }

  public @Nullable Found<String> project() {
    Found<String> known = knownProject();
    String detected = metadata().get(MetadataServer.PROJECT);
    return known != null || detected == null ? known : new Found<>(detected, Found.METADATA_SERVER);
  }

  public boolean hasParent() {
    return parent != null || project() != null;
  }

  /**
   * Returns what the logs belong to, such as {@code projects/demo}.
   *
   * @throws SetupException if neither a parent nor a project is known
   */
  public String parent() {
    if (parent != null) {
      return parent;
    }
    Found<String> project = project();
    if (project == null) {
      throw missing(ProjectIdRules.MISSING);
    }
    return "projects/" + project.value();
  }

  /** Returns where the process runs, by what is known now. */
  public Platform platform() {
    Found<String> project = project();
    return settings.filing().resource() != null
        ? new Platform(settings.filing().resource(), Map.of())
        : Platform.detect(
            environment, metadata(), project == null ? null : project.value(), resourceType);
  }

  /** Blocks if the credentials must ask for their universe domain. */
  public Endpoint endpointFor(@Nullable Credentials credentials) {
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

  /** Says so if the resource is {@code global} only because the metadata server did not answer. */
  public @Nullable String resourceWarning() {
    return metadataServer == null || serverFound || !needsPlatform() || resourceType != null
        ? null
        : "No metadata server answered, so entries are filed under the resource \"global\""
            + (awaited ? " until one does" : "")
            + ". To choose another, set resource on CloudLogging.builder().";
  }

  public synchronized void close() {
    closed = true;
    if (lookup != null) {
      lookup.close();
    }
  }

  private boolean needsPlatform() {
    return scope == Scope.WRITE && settings.filing().resource() == null;
  }

  private @Nullable Found<String> knownProject() {
    Found<Credentials> own = ownCredentials;
    return givenProject != null || own == null ? givenProject : ProjectIdRules.from(own.value());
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

  private SetupException missing(String cure) {
    return new SetupException(
        (awaited ? "The metadata server has not answered yet. " : "") + cure, null, awaited);
  }
}
