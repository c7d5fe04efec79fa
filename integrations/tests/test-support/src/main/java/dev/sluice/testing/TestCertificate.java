package dev.sluice.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.SSLContext;
import okhttp3.tls.Certificates;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** A self-signed certificate for loopback and its key, both as PEM text. */
public record TestCertificate(String certificate, String privateKey) {
  public static TestCertificate create() {
    HeldCertificate held =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").rsa2048().build();
    return new TestCertificate(held.certificatePem(), held.privateKeyPkcs8Pem());
  }

  /** Writes a file for {@code javax.net.ssl.trustStore} that trusts only this certificate. */
  public void writeTrustStore(Path file, String password)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("loopback", Certificates.decodeCertificatePem(certificate));
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, password.toCharArray());
    }
  }

  /** Returns a context that presents this certificate, and trusts only it. */
  public SSLContext sslContext() {
    HeldCertificate held = HeldCertificate.decode(certificate + privateKey);
    return new HandshakeCertificates.Builder()
        .heldCertificate(held)
        .addTrustedCertificate(held.certificate())
        .build()
        .sslContext();
  }
}
