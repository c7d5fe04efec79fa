package dev.sluice.cli.doctor;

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
import org.jspecify.annotations.Nullable;

/**
 * Who makes the calls.
 *
 * @param credentials null for an emulator
 * @param email null if the credentials do not tell it
 */
record Account(
    @Nullable Credentials credentials, @Nullable String email, @Nullable String quotaProject) {
  static final Account NONE = new Account(null, null, null);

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
    return (isUser() ? "The user " : "The service account ") + email;
  }

  /** Returns its name in an IAM policy. It goes into a command, so only a plain address is used. */
  String member() {
    if (email == null && credentials instanceof ExternalAccountCredentials) {
      return "PRINCIPAL";
    }
    boolean plain = email != null && email.matches("[\\w.+-]+@[\\w.-]+");
    return (isUser() ? "user:" : "serviceAccount:") + (plain ? email : "EMAIL");
  }

  /** Credentials print their secrets. */
  @Override
  public String toString() {
    return describe();
  }
}
