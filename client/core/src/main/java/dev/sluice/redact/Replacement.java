package dev.sluice.redact;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.redact.EnvelopeCipher;
import dev.sluice.internal.redact.Redactor;
import dev.sluice.internal.redact.SecretHasher;
import java.security.PublicKey;

/** What stands in a secret's place. */
@FunctionalInterface
public interface Replacement {
  /** It runs on a thread of Sluice's, and must not block. If it throws, the mask is written. */
  String replace(String secret);

  /** Writes {@code REDACTED}. */
  static Replacement mask() {
    return secret -> Redactor.MASK;
  }

  /**
   * Writes {@code REDACTED-} and ten hex digits of SHA-256, so that equal values can be matched.
   * Whoever can guess a value can confirm it; a secret key prevents that.
   */
  static Replacement hash() {
    return hash(Redactor.MASK + "-");
  }

  static Replacement hash(String prefix) {
    return SecretHasher.plain(requireNonNull(prefix, "prefix"))::apply;
  }

  /** Likewise, with HMAC-SHA-256 under this key. */
  static Replacement hash(String prefix, byte[] secretKey) {
    return SecretHasher.keyed(requireNonNull(prefix, "prefix"), secretKey)::apply;
  }

  /** Encrypts under an RSA key of at least 2,048 bits, for {@link Reveal} to undo. */
  static Replacement encrypt(PublicKey key) {
    return EnvelopeCipher.sealer("The key to encrypt with", key)::apply;
  }
}
