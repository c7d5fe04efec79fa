package dev.sluice.grpc.internal.setup;

import com.google.auth.Credentials;
import dev.sluice.context.internal.Pairs;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.transport.TransportHost;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what the writer needs. After its construction one thread uses it, but any may close it.
 */
public final class Setup {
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
  private final Discovery discovery;

  /**
   * Checks all that can be checked without I/O, so that it fails on the builder's thread.
   *
   * @param onNewMetadata runs, on any thread, when {@link #defaults} may have changed
   */
  public Setup(ApiSettings settings, TransportHost host, Runnable onNewMetadata) {
    this.settings = settings;
    this.host = host;
    this.discovery =
        new Discovery(settings, host.client().environment(), Scope.WRITE, onNewMetadata);
    // With an emulator, nothing is detected.
    if (!discovery.usesTls() && !discovery.hasParent()) {
      throw new IllegalStateException(ProjectIdRules.MISSING);
    }
  }

  public boolean usesTls() {
    return discovery.usesTls();
  }

  /**
   * Blocks while it reads files and waits for the metadata server.
   *
   * @throws SetupException if credentials or project are missing
   */
  public Result run() {
    discovery.search(host::isInHurry);
    Found<Credentials> found = discovery.credentials();
    Credentials credentials = found == null ? null : found.value();
    discovery.parent(); // Fails before the endpoint is asked for, which can take long.
    Result result =
        new Result(
            discovery.endpointFor(credentials), credentials, discovery.quotaProject(), defaults());
    String warning = discovery.resourceWarning();
    if (warning != null) {
      host.report(warning);
    }
    return result;
  }

  /** Returns how entries are filed, by what is known now. It must follow a successful run. */
  public Defaults defaults() {
    Found<String> project = discovery.project();
    Platform platform = discovery.platform();
    return new Defaults(
        discovery.parent(),
        host.client().logId(),
        project == null || settings.filing().bareTraceIds()
            ? ""
            : "projects/" + project.value() + "/traces/",
        platform.resource(),
        Pairs.of(platform.entryLabels()));
  }

  public void close() {
    discovery.close();
  }
}
