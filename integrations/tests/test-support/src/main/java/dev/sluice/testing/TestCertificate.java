package dev.sluice.testing;

import javax.net.ssl.SSLContext;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** A self-signed certificate for loopback and its key, both as PEM text. */
public record TestCertificate(String certificate, String privateKey) {
  public static TestCertificate create() {
    HeldCertificate held =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").rsa2048().build();
    return new TestCertificate(held.certificatePem(), held.privateKeyPkcs8Pem());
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
