package dev.sluice.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import com.google.api.client.json.gson.GsonFactory;
import com.google.api.client.json.webtoken.JsonWebSignature;
import com.google.auth.Credentials;
import com.google.auth.ServiceAccountSigner;
import com.google.auth.oauth2.ExternalAccountCredentials;
import com.google.auth.oauth2.QuotaProjectIdProvider;
import com.google.auth.oauth2.UserCredentials;
import dev.sluice.grpc.internal.setup.MetadataCredentials;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who makes the calls.
 *
 * @param credentials null for an emulator
 * @param email null if the credentials do not tell it, and a principal's name for a pod without one
 */
record Account(
    @Nullable Credentials credentials, @Nullable String email, @Nullable String quotaProject) {
  static final Account NONE = new Account(null, null, null);

  private static final String PRINCIPAL = "principal://";
  private static final Pattern AUDIENCE =
      Pattern.compile("//([\\w.-]+)/([\\w./-]+)/providers/[\\w-]+");

  /** May ask the metadata server, or the token service for a user's identity. */
  static @Nullable String emailOf(Credentials credentials) throws IOException {
    if (credentials instanceof MetadataCredentials attached) {
      return attached.account();
    }
    if (credentials instanceof ServiceAccountSigner serviceAccount) {
      return serviceAccount.getAccount();
    }
    if (credentials instanceof ExternalAccountCredentials federated) {
      return federated.getServiceAccountEmail();
    }
    if (credentials instanceof UserCredentials user) {
      String token = user.idTokenWithAudience("", List.of()).getTokenValue();
      Object email =
          JsonWebSignature.parse(GsonFactory.getDefaultInstance(), token).getPayload().get("email");
      return email instanceof String address ? address : null;
    }
    return null;
  }

  /**
   * GKE's metadata server answers with its workload pool for a pod that has no service account of
   * Google's. It does not tell the pod's own account.
   */
  static @Nullable String nameOf(Credentials credentials, @Nullable String namespace)
      throws IOException {
    String email = emailOf(credentials);
    return credentials instanceof MetadataCredentials attached
            && email != null
            && email.matches("[\\w.-]+\\.id\\.goog")
        ? PRINCIPAL
            + "iam.googleapis.com/projects/%s/locations/global/workloadIdentityPools/%s/subject/ns/%s/sa/KUBERNETES_SERVICE_ACCOUNT"
                .formatted(
                    requireNonNullElse(attached.projectNumber(), "PROJECT_NUMBER"),
                    email,
                    requireNonNullElse(namespace, "NAMESPACE"))
        : email;
  }

  static @Nullable String quotaProjectOf(Credentials credentials) {
    return credentials instanceof QuotaProjectIdProvider named ? named.getQuotaProjectId() : null;
  }

  boolean isUser() {
    return credentials instanceof UserCredentials;
  }

  boolean isAttached() {
    return credentials instanceof MetadataCredentials;
  }

  String describe() {
    if (email == null && credentials instanceof ExternalAccountCredentials federated) {
      return "A federated identity of " + federated.getAudience();
    }
    if (email == null) {
      return isUser() ? "A user's login" : "An account that does not tell its name";
    }
    if (email.startsWith(PRINCIPAL)) {
      return "The workload " + email;
    }
    return (isUser() ? "The user " : "The service account ") + email;
  }

  /** Returns its name in an IAM policy. It goes into a command, so only a plain name is used. */
  String member() {
    if (email == null && credentials instanceof ExternalAccountCredentials) {
      Matcher audience = audience();
      return audience == null
          ? "PRINCIPAL"
          : PRINCIPAL + audience.group(1) + "/" + audience.group(2) + "/subject/SUBJECT";
    }
    if (email != null && email.startsWith(PRINCIPAL)) {
      return email.matches("[\\w:./-]+") ? email : "PRINCIPAL";
    }
    return (isUser() ? "user:" : "serviceAccount:") + address();
  }

  /** Returns its email address, for a command. */
  String address() {
    return email != null && email.matches("\\w[\\w.+-]*@[\\w.-]+") ? email : "EMAIL";
  }

  /** Returns the full name of a federated identity's provider, for a command. */
  @Nullable String provider() {
    Matcher audience = audience();
    return audience == null ? null : audience.group().substring(audience.start(2));
  }

  private @Nullable Matcher audience() {
    Matcher audience =
        AUDIENCE.matcher(
            credentials instanceof ExternalAccountCredentials federated
                ? federated.getAudience()
                : "");
    return audience.matches() ? audience : null;
  }

  /** Credentials print their secrets. */
  @Override
  public String toString() {
    return describe();
  }
}
