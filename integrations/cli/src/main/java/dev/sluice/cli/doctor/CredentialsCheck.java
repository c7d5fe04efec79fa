package dev.sluice.cli.doctor;

import com.google.api.client.http.HttpResponseException;
import com.google.auth.Credentials;
import com.google.common.base.Throwables;
import dev.sluice.grpc.internal.TokenFailures;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Found;
import dev.sluice.grpc.internal.setup.MetadataCredentials;
import dev.sluice.grpc.internal.setup.SetupException;
import io.grpc.Status;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Finds the credentials, gets a token with them, and says whose they are. */
final class CredentialsCheck {
  private static final URI AUDIENCE = URI.create("https://logging.googleapis.com/");
  private static final Duration NAME_WAIT = Duration.ofSeconds(2);
  private static final Pattern OAUTH_ERROR =
      Pattern.compile("(?:\"error\"\\s*:\\s*\"|Error code )(\\w{1,40})\\b");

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
            emailOf(credentials),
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
      return Deadline.within(Doctor.PATIENCE, () -> found.value().getRequestMetadata(AUDIENCE))
          .getOrDefault("Authorization", List.of());
    } catch (TimeoutException late) {
      throw new Failure(
          what + "no answer came within " + Doctor.PATIENCE.toSeconds() + " s.",
          ConnectionCheck.USE_PROXY);
    } catch (ExecutionException failed) {
      Throwable cause = failed.getCause() != null ? failed.getCause() : failed;
      throw new Failure(what + describe(cause) + ".", curesFor(cause));
    }
  }

  private static List<Cure> curesFor(Throwable cause) {
    if (TokenFailures.isFromMetadataServer(cause)) {
      return List.of(
          new Cure(
              "Attach a service account. On GKE, bind one with Workload Identity; for a stopped VM:",
              "gcloud compute instances set-service-account INSTANCE --service-account=EMAIL --scopes=cloud-platform"));
    }
    return TokenFailures.statusOf(cause).getCode() == Status.Code.UNAUTHENTICATED
        ? List.of(Cure.LOG_IN, Cure.USE_KEY)
        : List.of(ConnectionCheck.USE_PROXY);
  }

  /** A token service's answer or a parser's message can quote a secret, so little is passed on. */
  private static String describe(Throwable failure) {
    String what = failure.getClass().getSimpleName();
    String error = "";
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof HttpResponseException answer) {
        what = "the token service answered " + answer.getStatusCode();
      } else if (cause instanceof SocketException
          || cause instanceof UnknownHostException
          || cause instanceof InterruptedIOException
          || cause instanceof SSLException) {
        return cause.toString();
      } else if (cause instanceof MetadataCredentials.Refusal) {
        return String.valueOf(cause.getMessage());
      }
      Matcher code = OAUTH_ERROR.matcher(String.valueOf(cause.getMessage()));
      error = code.find() ? " (" + code.group(1) + ")" : error;
    }
    return what + error;
  }

  private static @Nullable String emailOf(Credentials credentials) throws InterruptedException {
    try {
      return Deadline.within(NAME_WAIT, () -> Account.emailOf(credentials));
    } catch (ExecutionException | TimeoutException untold) {
      return null; // Writing needs no name.
    }
  }
}
