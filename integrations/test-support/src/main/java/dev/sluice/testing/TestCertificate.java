package dev.sluice.testing;

import okhttp3.tls.HeldCertificate;

/** A self-signed certificate for loopback and its key, both as PEM text. */
public record TestCertificate(String certificate, String privateKey) {
  public static TestCertificate create() {
    HeldCertificate held =
        new HeldCertificate.Builder().addSubjectAlternativeName("127.0.0.1").rsa2048().build();
    return new TestCertificate(held.certificatePem(), held.privateKeyPkcs8Pem());
  }
}
