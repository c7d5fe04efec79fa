package dev.sluice.cli.doctor;

import com.google.auth.Credentials;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Found;
import dev.sluice.grpc.internal.setup.SetupException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Finds the credentials, gets a token with them, and says whose they are. */
final class CredentialsCheck {
  private static final URI AUDIENCE = URI.create("https://logging.googleapis.com/");
  private static final Duration NAME_WAIT = Duration.ofSeconds(2);

  private CredentialsCheck() {}

  static Account run(Discovery discovery, Report report) throws InterruptedException {
    Found<Credentials> found;
    try {
      discovery.search(() -> false);
      found = discovery.credentials();
    } catch (SetupException missing) {
      throw new Failure(String.valueOf(missing.getMessage()), Cure.LOG_IN, Cure.USE_KEY);
    }
    if (found == null) {
      report.ok("None are needed, since LOGGING_EMULATOR_HOST names an emulator");
      return Account.NONE;
    }
    Credentials credentials = found.value();
    for (String header : authorization(found)) {
      report.hide(header.substring(header.indexOf(' ') + 1));
    }
    String quotaProject = discovery.quotaProject();
    Account account =
        new Account(
            credentials,
            nameOf(credentials, discovery),
            quotaProject != null ? quotaProject : Account.quotaProjectOf(credentials));
    report.ok(account.describe() + ", from " + found.source());
    if (account.quotaProject() != null) {
      report.note("Calls use the quota of " + account.quotaProject() + ".");
    }
    return account;
  }

  private static List<String> authorization(Found<Credentials> found) throws InterruptedException {
    String what = "The credentials from " + found.source() + " got no token: ";
    try {
      return Deadline.within(Deadline.PATIENCE, () -> found.value().getRequestMetadata(AUDIENCE))
          .getOrDefault("Authorization", List.of());
    } catch (TimeoutException late) {
      throw new Failure(
          what + "no answer came within " + Deadline.PATIENCE.toSeconds() + " s.",
          TokenRefusals.USE_PROXY);
    } catch (ExecutionException failed) {
      Throwable cause = failed.getCause() != null ? failed.getCause() : failed;
      throw new TokenRefusals(what, found.value()).of(cause);
    }
  }

  private static @Nullable String nameOf(Credentials credentials, Discovery discovery)
      throws InterruptedException {
    String namespace = discovery.platform().resource().labels().get("namespace_name");
    try {
      return Deadline.within(NAME_WAIT, () -> Account.nameOf(credentials, namespace));
    } catch (ExecutionException | TimeoutException untold) {
      return null; // Writing needs no name.
    }
  }
}
