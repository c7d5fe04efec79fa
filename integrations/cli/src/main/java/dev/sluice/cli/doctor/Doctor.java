package dev.sluice.cli.doctor;

import com.google.auth.Credentials;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Found;
import dev.sluice.grpc.internal.setup.Scope;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.Resource;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Takes the steps that a client takes on its way to Cloud Logging, with the client's own code, and
 * stops at the first that fails.
 */
public final class Doctor {

  private final Map<String, String> variables;
  private final Environment environment;
  private final CloudLogging.Builder api;
  private final ApiSettings settings;
  private final Duration readWait;
  private final Report report;

  /**
   * Does nothing yet.
   *
   * @param readWait how long to look for the entry
   * @throws IllegalArgumentException if a choice is wrong
   */
  public Doctor(
      Map<String, String> variables,
      ApiChoices choices,
      Duration readWait,
      Consumer<String> lines) {
    this.variables = new HashMap<>(variables);
    // The spool is the application's: its entries must not be replayed, nor this one left there.
    this.variables.keySet().removeAll(SettingsCheck.SPOOL_VARIABLES);
    this.environment = new Environment(variables);
    this.api = choices.toBuilder();
    this.settings = choices.toSettings();
    this.readWait = readWait;
    this.report = new Report(lines);
  }

  /** Returns whether entries arrive, as far as can be told. */
  public boolean examine() throws InterruptedException {
    try {
      report.begin("settings");
      Discovery discovery = checkSettings();
      try {
        report.conclude(
            checkTheRest(discovery)
                ? "It works: the entry was written and read back."
                : "Writing works: the entry was written, not verified.");
      } finally {
        discovery.close();
      }
      return true;
    } catch (Failure failure) {
      report.fail(failure);
    } catch (IllegalArgumentException | IllegalStateException refused) {
      report.fail(SettingsCheck.failureOf(String.valueOf(refused.getMessage())));
    } catch (LinkageError mismatch) {
      report.fail(LibraryCheck.failureOf("The libraries do not work together: " + mismatch));
    }
    report.conclude("It does not work.");
    return false;
  }

  private Discovery checkSettings() {
    SettingsCheck.validate(variables);
    Discovery discovery = new Discovery(settings, environment, Scope.WRITE, () -> {});
    SettingsCheck.describe(environment, report);
    return discovery;
  }

  /** Returns whether the entry was read back. */
  private boolean checkTheRest(Discovery discovery) throws InterruptedException {
    report.begin("libraries");
    LibraryCheck.run(discovery.usesTls(), report);

    report.begin("credentials");
    Account account = CredentialsCheck.run(discovery, report);

    report.begin("project");
    String parent = checkProject(discovery);

    report.begin("resource");
    Resource resource = checkResource(discovery);

    report.begin("connection");
    Endpoint endpoint =
        new ConnectionCheck(discovery, settings.link().trustedCertificates(), environment)
            .run(account.credentials(), report);

    // The reader looks for credentials again, since it needs another scope.
    CloudLogging forReading = api.parent(parent).build();
    Refusals refusals = new Refusals(endpoint, parent, account);

    report.begin("write");
    api.resource(resource.type(), resource.labels());
    Credentials credentials = account.credentials();
    if (credentials != null) {
      api.credentials(credentials).endpoint(endpoint.toString());
    }
    if (account.quotaProject() != null) {
      api.quotaProjectId(account.quotaProject());
    }
    TestEntry entry = TestEntry.create(environment);
    WriteCheck.run(entry, api, variables, refusals);
    report.ok(
        "%s stored the entry %s in %s"
            .formatted(endpoint, entry.insertId(), entry.logUnder(parent)));

    report.begin("read");
    return new ReadCheck(entry, refusals, report).run(forReading, variables, readWait);
  }

  private String checkProject(Discovery discovery) {
    try {
      String parent = discovery.parent();
      Found<String> project = discovery.project();
      report.ok(
          project == null
              ? "None, and the logs belong to " + parent
              : "%s, from %s".formatted(project.value(), project.source()));
      if (project != null && !parent.equals("projects/" + project.value())) {
        report.note("The logs belong to " + parent + ", from LOG_PARENT.");
      }
      return parent;
    } catch (SetupException missing) {
      throw new Failure(String.valueOf(missing.getMessage()), Cure.SET_PROJECT);
    }
  }

  private Resource checkResource(Discovery discovery) {
    Resource resource = discovery.platform().resource();
    report.ok(resource.type() + " " + resource.labels());
    if (discovery.resourceWarning() != null) {
      report.note("No metadata server answered, which is normal outside Google Cloud.");
    }
    return resource;
  }
}
