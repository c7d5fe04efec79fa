package dev.sluice.load;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The counting server's JVM, and what a client JVM needs to trust it. */
final class Backend implements AutoCloseable {
  /** Touched at start, or a side that allocates little meets new pages long after its warm-up. */
  static final List<String> CLIENT_HEAP = List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");

  private static final String STORE_PASSWORD = "loopback";

  private final Path trustStore;
  private final ChildJvm server;
  private final Map<String, String> variables = new HashMap<>();

  Backend() throws IOException, GeneralSecurityException, InterruptedException {
    TestCertificate certificate = TestCertificate.create();
    this.trustStore = Files.createTempFile("sluice-trust", ".p12");
    certificate.writeTrustStore(trustStore, STORE_PASSWORD);
    this.server =
        ChildJvm.start(
            CountingServer.class,
            Map.of("CERTIFICATE", certificate.certificate(), "KEY", certificate.privateKey()));
    variables.put(Clients.ENDPOINT_VARIABLE, server.readLine());
  }

  ChildJvm startClient(List<String> options, Class<?> main, String... arguments) {
    List<String> all = new ArrayList<>(options);
    all.add("-Djavax.net.ssl.trustStore=" + trustStore);
    all.add("-Djavax.net.ssl.trustStorePassword=" + STORE_PASSWORD);
    return ChildJvm.start(all, main, variables, arguments);
  }

  /** Makes the server take OTLP over plain HTTP too, for the clients that start from now on. */
  void listenForOtlp() throws InterruptedException {
    variables.put(Clients.OTLP_VARIABLE, server.ask("otlp"));
  }

  /** Takes {@code delay MILLIS}, {@code hang} or {@code faults}. */
  void behave(String how) throws InterruptedException {
    server.ask(how);
  }

  /** Returns how many entries have arrived since the last call. */
  @CanIgnoreReturnValue
  long takeCount() throws InterruptedException {
    return Long.parseLong(server.ask("count"));
  }

  @Override
  public void close() throws IOException {
    server.close();
    Files.delete(trustStore);
  }
}
