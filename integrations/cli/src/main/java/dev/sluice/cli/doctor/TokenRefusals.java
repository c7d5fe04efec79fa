package dev.sluice.cli.doctor;

import com.google.api.client.http.HttpResponseException;
import com.google.auth.Credentials;
import com.google.auth.oauth2.ExternalAccountCredentials;
import com.google.auth.oauth2.ImpersonatedCredentials;
import com.google.common.base.Throwables;
import dev.sluice.grpc.internal.TokenFailures;
import dev.sluice.grpc.internal.setup.MetadataCredentials;
import io.grpc.Status;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;

/**
 * Turns a failure to get a token into a cause, and the commands that cure it. A token service's
 * answer or a parser's message can quote a secret, so little of them is passed on.
 */
final class TokenRefusals {
  static final Cure USE_PROXY =
      new Cure(
          "Check the network. Behind a proxy, set Java's properties, for your application too:",
          "java -Dhttps.proxyHost=HOST -Dhttps.proxyPort=PORT -jar sluice.jar doctor");
  private static final Pattern OAUTH_ERROR =
      Pattern.compile("(?:\"error\"\\s*:\\s*\"|Error code )(\\w{1,40})\\b");
  private static final Pattern CONSUMER =
      Pattern.compile("\"consumer\"\\s*:\\s*\"projects/(\\w[\\w:.-]*)\"");

  /** How the library's messages start when it cannot get the token that federation exchanges. */
  private static final Pattern NO_SUBJECT_TOKEN =
      Pattern.compile(
          "Invalid credential location|Error when attempting to read|Invalid token field|Error getting subject token|Failed to retrieve AWS");

  private final String introduction;

  /** Who asks for the token. With impersonation, that is not who makes the calls. */
  private final Account caller;

  private final Account impersonated;

  TokenRefusals(String introduction, Credentials credentials) {
    this.introduction = introduction;
    if (credentials instanceof ImpersonatedCredentials borrowed) {
      this.caller = new Account(borrowed.getSourceCredentials(), null, null);
      this.impersonated = new Account(null, borrowed.getAccount(), null);
    } else {
      this.caller = new Account(credentials, null, null);
      this.impersonated =
          credentials instanceof ExternalAccountCredentials federated
              ? new Account(null, federated.getServiceAccountEmail(), null)
              : Account.NONE;
    }
  }

  Failure of(Throwable thrown) {
    Throwable cause = TokenFailures.unwrap(thrown);
    if (TokenFailures.isFromMetadataServer(cause)) {
      return failure(
          describe(cause),
          new Cure(
              "Attach a service account. On GKE, bind one with Workload Identity; for a stopped VM:",
              Cure.attach("EMAIL")));
    }
    if (isFederated() && lacksSubjectToken(cause)) {
      String message = String.valueOf(cause.getMessage());
      return failure(
          "the workload's own token, which the credential_source in that file names, could not be read: "
              + (message.endsWith(" does not exist.")
                  ? message.substring(0, message.length() - 1)
                  : describe(cause)));
    }
    if (TokenFailures.statusOf(cause).getCode() != Status.Code.UNAUTHENTICATED) {
      return failure(describe(cause), USE_PROXY);
    }
    HttpResponseException answer = TokenFailures.impersonationAnswer(cause);
    if (answer != null) {
      return ofImpersonation(answer);
    }
    return isFederated()
        ? ofFederation(cause)
        : failure(describe(cause), Cure.LOG_IN, Cure.USE_KEY);
  }

  private Failure ofImpersonation(HttpResponseException answer) {
    String body = String.valueOf(answer.getContent());
    String account = impersonated.address();
    if (body.contains(Reason.SERVICE_DISABLED)) {
      Matcher consumer = CONSUMER.matcher(body);
      return failure(
          "the API that impersonates " + account + " is disabled",
          new Cure(
              "Enable it:",
              "gcloud services enable iamcredentials.googleapis.com --project="
                  + (consumer.find() ? consumer.group(1) : "PROJECT_ID")));
    }
    Cure lookUp =
        new Cure(
            "Check that the service account exists:",
            "gcloud iam service-accounts describe " + account);
    return switch (answer.getStatusCode()) {
      case 403 ->
          failure(
              "the identity was accepted, but may not impersonate " + account,
              new Cure(
                  "Allow that:",
                  "gcloud iam service-accounts add-iam-policy-binding %s --member=%s --role=roles/iam.%s"
                      .formatted(
                          account,
                          caller.member(),
                          isFederated() ? "workloadIdentityUser" : "serviceAccountTokenCreator")),
              lookUp);
      case 404 -> failure("IAM does not know " + account + ", which is to be impersonated", lookUp);
      default -> failure("IAM answered " + answer.getStatusCode() + " to impersonating " + account);
    };
  }

  private Failure ofFederation(Throwable cause) {
    String why = "the token service refused the federated identity" + oauthErrorIn(cause);
    String provider = caller.provider();
    return provider == null
        ? failure(why)
        : failure(
            why,
            new Cure(
                "Compare the workload's own token with the provider's issuer, audiences and condition:",
                provider.contains("/workforcePools/")
                    ? "gcloud iam workforce-pools providers describe " + provider
                    : "gcloud iam workload-identity-pools providers describe " + provider));
  }

  private boolean isFederated() {
    return caller.credentials() instanceof ExternalAccountCredentials;
  }

  private Failure failure(String why, Cure... cures) {
    return new Failure(introduction + why + ".", cures);
  }

  private static boolean lacksSubjectToken(Throwable cause) {
    return NO_SUBJECT_TOKEN.matcher(String.valueOf(cause.getMessage())).lookingAt()
        || cause.getClass().getSimpleName().equals("PluggableAuthException");
  }

  private static String describe(Throwable failure) {
    String what = failure.getClass().getSimpleName();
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
    }
    return what + oauthErrorIn(failure);
  }

  private static String oauthErrorIn(Throwable failure) {
    String error = "";
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      Matcher code = OAUTH_ERROR.matcher(String.valueOf(cause.getMessage()));
      error = code.find() ? " (" + code.group(1) + ")" : error;
    }
    return error;
  }
}
