package dev.sluice.internal.redact;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;

/**
 * Format 1 of encrypted values: {@code !ENC!:v1:{KEY.NONCE.TEXT}}, each part in unpadded base64url.
 * KEY is a new AES-256 key under RSA-OAEP, with SHA-256 as hash and in MGF1. TEXT is the UTF-8
 * value under AES-GCM with its 16-byte tag. Stored logs hold these, so the format can only gain
 * versions.
 */
public final class EnvelopeCipher {
  private static final Pattern ENVELOPE =
      Pattern.compile("!ENC!:v1:\\{([\\w-]++)\\.([\\w-]++)\\.([\\w-]++)}");
  private static final String AES_GCM = "AES/GCM/NoPadding";
  private static final int LEAST_KEY_BITS = 2048;
  private static final int TAG_BITS = 128;

  private EnvelopeCipher() {}

  public static UnaryOperator<String> sealer(String setting, PublicKey key) {
    if (!(key instanceof RSAPublicKey rsa) || rsa.getModulus().bitLength() < LEAST_KEY_BITS) {
      throw new IllegalArgumentException(setting + " must be an RSA key of at least 2048 bits");
    }
    return secret -> seal(secret, key);
  }

  /** The error does not quote the value, which may be a private key by mistake. */
  public static UnaryOperator<String> sealer(String setting, String pem) {
    PublicKey key;
    try {
      key = KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(derOf(pem)));
    } catch (GeneralSecurityException | IllegalArgumentException malformed) {
      throw new IllegalArgumentException(
          setting
              + " must be an RSA public key: the PEM text that starts with BEGIN PUBLIC KEY, or its base64");
    }
    return sealer(setting, key);
  }

  public static PrivateKey privateKey(String pem) throws GeneralSecurityException {
    return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(derOf(pem)));
  }

  public static String openAll(String text, PrivateKey key, UnaryOperator<String> escape) {
    return ENVELOPE
        .matcher(text)
        .replaceAll(envelope -> Matcher.quoteReplacement(escape.apply(open(envelope, key))));
  }

  private static String seal(String secret, PublicKey key) {
    try {
      KeyGenerator generator = KeyGenerator.getInstance("AES");
      generator.init(256);
      SecretKey once = generator.generateKey();
      Cipher aes = Cipher.getInstance(AES_GCM);
      aes.init(Cipher.ENCRYPT_MODE, once);
      byte[] text = aes.doFinal(secret.getBytes(UTF_8));
      return Stream.of(rsa(Cipher.WRAP_MODE, key).wrap(once), aes.getIV(), text)
          .map(Base64.getUrlEncoder().withoutPadding()::encodeToString)
          .collect(Collectors.joining(".", "!ENC!:v1:{", "}"));
    } catch (GeneralSecurityException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static String open(MatchResult envelope, PrivateKey key) {
    Base64.Decoder base64 = Base64.getUrlDecoder();
    try {
      Key once =
          rsa(Cipher.UNWRAP_MODE, key)
              .unwrap(base64.decode(envelope.group(1)), "AES", Cipher.SECRET_KEY);
      Cipher aes = Cipher.getInstance(AES_GCM);
      aes.init(
          Cipher.DECRYPT_MODE,
          once,
          new GCMParameterSpec(TAG_BITS, base64.decode(envelope.group(2))));
      return new String(aes.doFinal(base64.decode(envelope.group(3))), UTF_8);
    } catch (GeneralSecurityException | RuntimeException otherKeyOrDamaged) {
      return envelope.group();
    }
  }

  private static Cipher rsa(int mode, Key key) throws GeneralSecurityException {
    Cipher rsa = Cipher.getInstance("RSA/ECB/OAEPPadding");
    rsa.init(
        mode,
        key,
        new OAEPParameterSpec(
            "SHA-256", "MGF1", MGF1ParameterSpec.SHA256, PSource.PSpecified.DEFAULT));
    return rsa;
  }

  /** A variable often has the two characters of an escaped line end in place of each real one. */
  private static byte[] derOf(String pem) {
    return Base64.getDecoder().decode(pem.replaceAll("-----[A-Z ]+-----|\\\\[rn]|\\s", ""));
  }
}
