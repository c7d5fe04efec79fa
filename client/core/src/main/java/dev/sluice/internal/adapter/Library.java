package dev.sluice.internal.adapter;

import dev.sluice.internal.config.Jar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The libraries whose version an application's BOM chooses, and the oldest of each that works. */
@SuppressWarnings("ImmutableEnumChecker") // The list is immutable.
public enum Library {
  REACTOR(
      "Reactor",
      "3.6.0",
      new Jar("io.projectreactor", "reactor-core", "reactor.core.publisher.Mono")),
  JACKSON(
      "Jackson",
      "2.15.0",
      new Jar(
          "com.fasterxml.jackson.core", "jackson-core", "com.fasterxml.jackson.core.JsonFactory"),
      new Jar(
          "com.fasterxml.jackson.core",
          "jackson-annotations",
          "com.fasterxml.jackson.annotation.JsonValue"),
      new Jar(
          "com.fasterxml.jackson.core",
          "jackson-databind",
          "com.fasterxml.jackson.databind.JsonNode")),
  GRPC(
      "gRPC",
      "1.62.2",
      new Jar("io.grpc", "grpc-api", "io.grpc.Status"),
      new Jar("io.grpc", "grpc-core", "io.grpc.internal.GrpcUtil"),
      new Jar("io.grpc", "grpc-netty-shaded", "io.grpc.netty.shaded.io.grpc.netty.NegotiationType"),
      new Jar("io.grpc", "grpc-auth", "io.grpc.auth.MoreCallCredentials")),
  PROTOBUF(
      "protobuf-java",
      "3.25.0",
      new Jar("com.google.protobuf", "protobuf-java", "com.google.protobuf.ByteString")),
  GUAVA(
      "Guava",
      "32.1.1",
      new Jar("com.google.guava", "guava", "com.google.common.base.Preconditions")),
  GOOGLE_AUTH(
      "google-auth-library",
      "1.23.0",
      new Jar("com.google.auth", "google-auth-library-credentials", "com.google.auth.Credentials"),
      new Jar(
          "com.google.auth",
          "google-auth-library-oauth2-http",
          "com.google.auth.oauth2.AccessToken")),
  NETTY(
      "Netty",
      "4.1.100",
      new Jar("io.netty", "netty-codec-http", "io.netty.handler.codec.http.HttpUtil")),
  REACTOR_NETTY(
      "Reactor Netty",
      "1.1.13",
      new Jar("io.projectreactor.netty", "reactor-netty-http", "reactor.netty.http.HttpProtocol")),
  VERTX(
      "Vert.x",
      "4.5.0",
      new Jar("io.vertx", "vertx-core", "io.vertx.core.Vertx"),
      new Jar("io.vertx", "vertx-web", "io.vertx.ext.web.Router")),
  SPRING(
      "Spring Framework",
      "6.1.0",
      new Jar("org.springframework", "spring-web", "org.springframework.http.HttpMethod")),
  SPRING_BOOT(
      "Spring Boot",
      "3.4.0",
      new Jar(
          "org.springframework.boot", "spring-boot", "org.springframework.boot.SpringBootVersion")),
  LOGBACK(
      "Logback",
      "1.4.11",
      new Jar("ch.qos.logback", "logback-classic", "ch.qos.logback.classic.Level")),
  LOG4J(
      "Log4j 2",
      "2.21.0",
      new Jar("org.apache.logging.log4j", "log4j-core", "org.apache.logging.log4j.core.Core")),
  MICROMETER(
      "Micrometer",
      "1.12.0",
      new Jar("io.micrometer", "micrometer-core", "io.micrometer.core.instrument.Tags"));

  private final String title;
  private final String oldest;
  private final List<Jar> jars;

  Library(String title, String oldest, Jar... jars) {
    this.title = title;
    this.oldest = oldest;
    this.jars = List.of(jars);
  }

  /**
   * Passes a library that is absent, or that does not tell its version.
   *
   * @throws IllegalStateException if one is too old
   */
  public static void require(Library... libraries) {
    for (Library library : libraries) {
      for (Map.Entry<String, String> jar : library.versions().entrySet()) {
        if (Jar.compare(jar.getValue(), library.oldest) < 0) {
          throw new IllegalStateException(
              "Sluice needs %s %s or later, but found %s %s. Raise its version, or that of the BOM which sets it."
                  .formatted(library.title, library.oldest, jar.getKey(), jar.getValue()));
        }
      }
    }
  }

  public String title() {
    return title;
  }

  public String oldest() {
    return oldest;
  }

  /** Whether its jars are known to be of one version. If not, only a trial shows that they link. */
  public boolean isUniform() {
    Map<String, String> versions = versions();
    return versions.size() == jars.size() && versions.values().stream().distinct().count() == 1;
  }

  /** Describes jars that do not link, and names the BOM that aligns them. */
  public IllegalStateException mismatch(String bom, @Nullable Throwable cause) {
    Map<String, String> versions = versions();
    List<String> found =
        versions.entrySet().stream().map(jar -> jar.getKey() + " " + jar.getValue()).toList();
    return new IllegalStateException(
        "The jars of %s do not work together: found %s. Sluice needs one version of them all, such as %s. Import %s."
            .formatted(
                title,
                found.isEmpty() ? "versions that they do not tell" : String.join(", ", found),
                versions.values().stream().max(Jar::compare).orElse(oldest + " or later"),
                bom),
        cause);
  }

  /** Returns the known versions by artifact. */
  public Map<String, String> versions() {
    Map<String, String> versions = new LinkedHashMap<>();
    jars.forEach(jar -> versions.computeIfAbsent(jar.artifact(), artifact -> jar.version()));
    return versions;
  }
}
