package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNullElse;

import com.google.auth.Credentials;
import dev.sluice.context.internal.Pairs;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.transport.TransportHost;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Completes the user's settings from the environment at once, and by detection later. */
public final class Setup {
  private static final String EMULATOR_VARIABLE = "LOGGING_EMULATOR_HOST";

  /**
   * All that a connection needs.
   *
   * @param credentials null exactly when the endpoint is an emulator, and so in plaintext
   */
  public record Result(Endpoint endpoint, @Nullable Credentials credentials, Defaults defaults) {}

  private final ApiSettings settings;
  private final TransportHost host;
  private final @Nullable Endpoint emulator;
  private final @Nullable Endpoint metadataAddress;
  private final @Nullable String givenProject;
  private final @Nullable String parent;

  /** Checks all that can be checked without I/O, so that it fails on the builder's thread. */
  public Setup(ApiSettings settings, TransportHost host) {
    Environment environment = host.client().environment();
    String emulatorHost =
        settings.link().endpoint() == null ? environment.get(EMULATOR_VARIABLE) : null;
    this.settings = settings;
    this.host = host;
    this.emulator = emulatorHost == null ? null : Endpoint.parse(EMULATOR_VARIABLE, emulatorHost);
    this.metadataAddress = emulator == null ? MetadataServer.address(environment) : null;
    this.givenProject =
        settings.filing().projectId() != null
            ? settings.filing().projectId()
            : Projects.from(environment);
    this.parent =
        settings.filing().parent() != null
            ? settings.filing().parent()
            : Projects.parentFrom(environment);
    if (emulator != null && givenProject == null && parent == null) {
      throw new IllegalStateException(Projects.MISSING);
    }
  }

  /**
   * Blocks while it reads files and asks the metadata server.
   *
   * @throws SetupException if credentials or project are missing
   */
  public Result run() {
    ApiSettings.Filing filing = settings.filing();
    Credentials credentials =
        emulator == null
            ? CredentialSource.load(settings.identity(), host.client().environment())
            : null;
    String project = givenProject != null ? givenProject : Projects.from(credentials);
    boolean incomplete = filing.resource() == null || (project == null && parent == null);
    Map<String, String> metadata =
        incomplete && metadataAddress != null ? MetadataServer.read(metadataAddress) : Map.of();
    project = project != null ? project : metadata.get(MetadataServer.PROJECT);
    if (project == null && parent == null) {
      throw new SetupException(Projects.MISSING, null);
    }
    if (filing.resource() == null
        && metadataAddress != null
        && metadata.isEmpty()
        && !host.client().environment().hasAll(Platform.TYPE_VARIABLE)) {
      host.report(
          "No metadata server answered, so entries are filed under the resource \"global\". To choose another, set resource on CloudLogging.builder().");
    }
    Platform platform =
        filing.resource() != null
            ? new Platform(filing.resource(), Map.of())
            : Platform.detect(
                host.client().environment(), metadata, project, Platform.NAMESPACE_FILE);
    Defaults defaults =
        new Defaults(
            requireNonNullElse(parent, "projects/" + project),
            host.client().logId(),
            project == null || filing.bareTraceIds() ? "" : "projects/" + project + "/traces/",
            platform.resource(),
            Pairs.of(platform.entryLabels()));
    Endpoint endpoint =
        emulator != null
            ? emulator
            : requireNonNullElse(settings.link().endpoint(), Endpoint.GOOGLE);
    return new Result(endpoint, credentials, defaults);
  }
}
