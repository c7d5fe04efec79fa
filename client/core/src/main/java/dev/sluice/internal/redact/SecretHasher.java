package dev.sluice.internal.redact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Replacements that are the same for the same secret. */
public final class SecretHasher {
  private static final int SHOWN_BYTES = 5;

  private interface Digest {
    byte[] of(byte[] secret) throws GeneralSecurityException;
  }

  private SecretHasher() {}

  public static UnaryOperator<String> plain(String prefix) {
    return showing(prefix, secret -> MessageDigest.getInstance("SHA-256").digest(secret));
  }

  public static UnaryOperator<String> keyed(String prefix, byte[] secretKey) {
    if (requireNonNull(secretKey, "secretKey").length == 0) {
      throw new IllegalArgumentException("secretKey must not be empty");
    }
    SecretKeySpec key = new SecretKeySpec(secretKey, "HmacSHA256");
    return showing(
        prefix,
        secret -> {
          Mac mac = Mac.getInstance(key.getAlgorithm());
          mac.init(key);
          return mac.doFinal(secret);
        });
  }

  private static UnaryOperator<String> showing(String prefix, Digest digest) {
    return secret -> {
      try {
        return prefix + HexFormat.of().formatHex(digest.of(secret.getBytes(UTF_8)), 0, SHOWN_BYTES);
      } catch (GeneralSecurityException failure) {
        throw new IllegalStateException(failure);
      }
    };
  }
}
