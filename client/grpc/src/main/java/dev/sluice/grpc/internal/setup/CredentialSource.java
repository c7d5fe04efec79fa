package dev.sluice.grpc.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import dev.sluice.internal.config.Environment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the credentials that need no metadata server, in the order of Application Default
 * Credentials. The library's own search would probe that server, and remember a failure for every
 * Google client in the JVM. It blocks.
 */
final class CredentialSource {
  private static final String KEY_FILE_VARIABLE = "GOOGLE_APPLICATION_CREDENTIALS";
  private static final int MOST_KEY_BYTES = 1 << 20;

  /** JSON, PEM, or base64 that starts as JSON does. */
  private static final Pattern KEY_TEXT =
      Pattern.compile("\\{\\s*\\\\?[\"']|private_key|-----BEGIN|^e[wy][A-Za-z0-9+/_=\\s-]{100}");

  static final String MISSING =
      "No Google credentials were found. Attach a service account, set "
          + KEY_FILE_VARIABLE
          + " to a key file, or run \"gcloud auth application-default login\".";

  private CredentialSource() {}

  static @Nullable Found<Credentials> find(
      ApiSettings.Identity identity, Environment environment, Scope scope) {
    if (identity.credentials() != null) {
      return new Found<>(
          identity.credentials() instanceof GoogleCredentials google
                  && google.createScopedRequired()
              ? google.createScoped(List.of(scope.url()))
              : identity.credentials(),
          Found.SETTINGS);
    }
    if (identity.credentialsFile() != null) {
      return read("credentialsFile", identity.credentialsFile(), scope);
    }
    String file = variable(KEY_FILE_VARIABLE, environment);
    if (file != null && KEY_TEXT.matcher(file).find()) {
      throw new SetupException(
          KEY_FILE_VARIABLE
              + " holds the text of a key. Save that in a file, and set the variable to the file's path.",
          null,
          false);
    }
    if (file != null) {
      return read(KEY_FILE_VARIABLE, Path.of(file), scope);
    }
    Path login = gcloudFolder(environment).resolve("application_default_credentials.json");
    return Files.isRegularFile(login) ? read("gcloud's configuration", login, scope) : null;
  }

  private static Path gcloudFolder(Environment environment) {
    String given = variable("CLOUDSDK_CONFIG", environment);
    String windows =
        System.getProperty("os.name", "").startsWith("Windows")
            ? variable("APPDATA", environment)
            : null;
    if (given != null) {
      return Path.of(given);
    }
    return windows != null
        ? Path.of(windows, "gcloud")
        : Path.of(System.getProperty("user.home", ""), ".config", "gcloud");
  }

  /** The process's variables count too, as they do for other Google clients. */
  static @Nullable String variable(String name, Environment environment) {
    String given = environment.get(name);
    return given != null ? given : new Environment(System.getenv()).get(name);
  }

  /** Any type of credential is taken, since the file comes from whoever runs the service. */
  @SuppressWarnings("deprecation")
  private static Found<Credentials> read(String setting, Path file, Scope scope) {
    try (InputStream json = Files.newInputStream(file)) {
      return new Found<>(
          GoogleCredentials.fromStream(
                  new ByteArrayInputStream(asUtf8(json.readNBytes(MOST_KEY_BYTES))))
              .createScoped(List.of(scope.url())),
          setting + " (" + file + ")");
    } catch (IOException | RuntimeException failure) {
      // A parser's message can quote the key, so only its type is passed on.
      String why =
          failure instanceof NoSuchFileException
              ? "does not exist"
              : "is not a readable JSON key file (" + failure.getClass().getSimpleName() + ")";
      throw new SetupException(
          setting + " names " + file + ", which " + why + ". Point it at a service account's key.",
          null,
          false);
    }
  }

  /** Windows PowerShell saves UTF-16. JSON starts in ASCII, so without a mark a zero byte tells. */
  private static byte[] asUtf8(byte[] file) {
    Charset charset = UTF_8;
    if (file.length >= 2 && (file[0] == (byte) 0xFF || file[0] == (byte) 0xFE)) {
      charset = UTF_16;
    } else if (file.length >= 2 && (file[0] == 0 || file[1] == 0)) {
      charset = file[0] == 0 ? UTF_16BE : UTF_16LE;
    }
    return new String(file, charset).replace("\uFEFF", "").getBytes(UTF_8);
  }
}
