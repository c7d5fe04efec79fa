package dev.sluice.otlp.internal.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.value.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Reads certificates and keys. No error shows the text that it was given. */
public final class Pem {
  /** A chain of certificates, and the key of the first. */
  public record Identity(List<Certificate> chain, PrivateKey key) {}

  private static final int MOST_BYTES = 4 << 20;

  private Pem() {}

  public static List<Certificate> certificates(String setting, String pem) {
    List<Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (byte[] block : blocks("CERTIFICATE", requireNonNull(pem, setting))) {
        certificates.add(factory.generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException | IllegalArgumentException damaged) {
      throw new IllegalArgumentException(setting + " has a damaged certificate", damaged);
    }
    if (certificates.isEmpty()) {
      throw new IllegalArgumentException(setting + " must have a certificate in PEM");
    }
    return List.copyOf(certificates);
  }

  public static Identity identity(List<Certificate> chain, String setting, String key) {
    String algorithm = chain.get(0).getPublicKey().getAlgorithm();
    try {
      List<byte[]> blocks = blocks("PRIVATE KEY", requireNonNull(key, setting));
      if (!blocks.isEmpty()) {
        return new Identity(
            chain,
            KeyFactory.getInstance(algorithm)
                .generatePrivate(new PKCS8EncodedKeySpec(blocks.get(0))));
      }
    } catch (GeneralSecurityException | IllegalArgumentException damaged) {
      throw new IllegalArgumentException(
          setting + " must have an " + algorithm + " key, as its certificate has", damaged);
    }
    throw new IllegalArgumentException(
        setting
            + " must have a key in PEM that begins with BEGIN PRIVATE KEY. To convert another kind: openssl pkcs8 -topk8 -nocrypt -in key.pem");
  }

  /** Returns the text of the file that a variable names. */
  static String read(String variable, String file) {
    if (file.contains("-----") || file.length() > Limits.NAME_BYTES) {
      throw new IllegalArgumentException(variable + " must name a file, and not hold its text");
    }
    try (InputStream in = Files.newInputStream(SettingParser.path(variable, file))) {
      return new String(in.readNBytes(MOST_BYTES), ISO_8859_1);
    } catch (IOException unreadable) {
      throw Checks.refuse(variable, "name a file that can be read", file);
    }
  }

  private static List<byte[]> blocks(String label, String pem) {
    return Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END")
        .matcher(pem)
        .results()
        .map(block -> Base64.getMimeDecoder().decode(block.group(1)))
        .toList();
  }
}
