package dev.sluice.grpc.internal.setup;

import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import dev.sluice.internal.config.Environment;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Loads credentials through google-auth-library. It blocks. */
final class CredentialSource {
  private static final List<String> WRITE_SCOPE =
      List.of("https://www.googleapis.com/auth/logging.write");
  private static final String KEY_FILE_VARIABLE = "GOOGLE_APPLICATION_CREDENTIALS";

  private CredentialSource() {}

  static Credentials load(ApiSettings.Identity identity, Environment environment) {
    if (identity.credentials() != null) {
      return identity.credentials() instanceof GoogleCredentials google
              && google.createScopedRequired()
          ? google.createScoped(WRITE_SCOPE)
          : identity.credentials();
    }
    if (identity.credentialsFile() != null) {
      return read("credentialsFile", identity.credentialsFile());
    }
    String file = environment.get(KEY_FILE_VARIABLE);
    return file == null ? applicationDefault() : read(KEY_FILE_VARIABLE, Path.of(file));
  }

  /** Any type of credential is taken, since the file comes from whoever runs the service. */
  @SuppressWarnings("deprecation")
  private static Credentials read(String setting, Path file) {
    try (InputStream json = Files.newInputStream(file)) {
      return GoogleCredentials.fromStream(json).createScoped(WRITE_SCOPE);
    } catch (IOException | RuntimeException failure) {
      // A parser's message can quote the key, so only its type is passed on.
      String why =
          failure instanceof NoSuchFileException
              ? "does not exist"
              : "is not a readable JSON key file (" + failure.getClass().getSimpleName() + ")";
      throw new SetupException(
          setting + " names " + file + ", which " + why + ". Point it at a service account's key.",
          null);
    }
  }

  private static Credentials applicationDefault() {
    try {
      return GoogleCredentials.getApplicationDefault().createScoped(WRITE_SCOPE);
    } catch (IOException failure) {
      throw new SetupException(
          "No Google credentials were found. Attach a service account, set "
              + KEY_FILE_VARIABLE
              + " to a key file, or run \"gcloud auth application-default login\".",
          failure);
    }
  }
}
