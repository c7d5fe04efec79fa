package dev.sluice.adoption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What an application depends on. A bare name is one of Boot's starters. */
enum Stack {
  WEBFLUX(Boms.BOOT_4, "webflux security actuator"),
  MVC(Boms.BOOT_4, "webmvc data-jpa actuator com.h2database:h2"),
  GATEWAY(Boms.CLOUD_ON_BOOT_4, Boms.GATEWAY),
  GATEWAY_ON_BOOT_3(Boms.CLOUD_ON_BOOT_3, Boms.GATEWAY),
  KAFKA(Boms.BOOT_4, "webmvc kafka"),
  GRPC(Boms.BOOT_4, "webmvc grpc-server grpc-client"),
  GSON_ON_BOOT_3(
      Boms.BOOT_3,
      "tomcat org.springframework.boot:spring-boot-starter org.springframework:spring-webmvc com.google.code.gson:gson"),
  AGENT(
      "io.vertx:vertx-stack-depchain:5.2.3",
      "io.vertx:vertx-web ch.qos.logback:logback-classic:1.6.6 dev.sluice:sluice-vertx"
          + " io.opentelemetry.javaagent:opentelemetry-javaagent:2.34.0");

  private interface Boms {
    String BOOT_3 = "org.springframework.boot:spring-boot-dependencies:3.5.16";
    String BOOT_4 = "org.springframework.boot:spring-boot-dependencies:4.2.0";
    String CLOUD_ON_BOOT_3 =
        BOOT_3 + " org.springframework.cloud:spring-cloud-dependencies:2025.0.0";
    String CLOUD_ON_BOOT_4 =
        BOOT_4 + " org.springframework.cloud:spring-cloud-dependencies:2026.0.0";
    String GATEWAY = "org.springframework.cloud:spring-cloud-starter-gateway-server-webflux";
  }

  private static final Path PROJECTS = Path.of("target", "stacks").toAbsolutePath();
  private static boolean resolved;

  private final String boms;
  private final String dependencies;

  Stack(String boms, String dependencies) {
    this.boms = boms;
    this.dependencies = dependencies;
  }

  /** Returns the jars that Maven chooses for it, after the applications' classes. */
  List<String> classPath(boolean withSluice) throws IOException, InterruptedException {
    if (!resolved) {
      resolveAll();
      resolved = true;
    }
    String jars = Files.readString(PROJECTS.resolve(project(withSluice)).resolve("jars"));
    return Stream.concat(
            Stream.of(Path.of("target", "test-classes").toAbsolutePath().toString()),
            Stream.of(jars.split(File.pathSeparator)))
        .toList();
  }

  private String project(boolean withSluice) {
    return name() + (withSluice ? "-after" : "-before");
  }

  /** One start of Maven serves them all. */
  private static void resolveAll() throws IOException, InterruptedException {
    StringBuilder modules = new StringBuilder();
    for (Stack stack : values()) {
      for (boolean withSluice : List.of(false, true)) {
        String name = stack.project(withSluice);
        modules.append(tag("module", name));
        writePom(PROJECTS.resolve(name), stack.content(withSluice));
      }
    }
    writePom(PROJECTS, tag("packaging", "pom") + tag("modules", modules.toString()));
    Path log = PROJECTS.resolve("maven.log");
    Process maven =
        new ProcessBuilder(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                "-B",
                "-q",
                "-Dmaven.repo.local=" + System.getProperty("maven.repo.local"),
                "-Dmdep.outputFile=jars",
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath")
            .directory(PROJECTS.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(maven.waitFor()).as(() -> contentOf(log.toFile())).isZero();
  }

  private String content(boolean withSluice) {
    String imports = boms + " dev.sluice:sluice-bom:" + System.getProperty("sluice.version");
    String used = dependencies + (withSluice ? " dev.sluice:sluice-spring-boot-starter" : "");
    return tag("dependencyManagement", list(imports, tag("type", "pom") + tag("scope", "import")))
        + list(used, "");
  }

  private static String list(String artifacts, String more) {
    StringBuilder list = new StringBuilder();
    for (String artifact : artifacts.split(" ")) {
      String[] parts =
          (artifact.contains(":")
                  ? artifact
                  : "org.springframework.boot:spring-boot-starter-" + artifact)
              .split(":");
      String version = parts.length > 2 ? tag("version", parts[2]) : "";
      list.append(
          tag(
              "dependency",
              tag("groupId", parts[0]) + tag("artifactId", parts[1]) + version + more));
    }
    return tag("dependencies", list.toString());
  }

  private static void writePom(Path folder, String content) throws IOException {
    Files.writeString(
        Files.createDirectories(folder).resolve("pom.xml"),
        tag(
            "project",
            tag("modelVersion", "4.0.0")
                + tag("groupId", "com.example")
                + tag("artifactId", folder.getFileName().toString())
                + tag("version", "1")
                + content));
  }

  private static String tag(String name, String content) {
    return "<" + name + ">" + content + "</" + name + ">";
  }
}
