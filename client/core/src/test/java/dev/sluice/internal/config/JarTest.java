package dev.sluice.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.PackageVersion;
import dev.sluice.LogClient;
import dev.sluice.testing.ChildJvm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class JarTest {
  private static final Jar JACKSON =
      new Jar("com.fasterxml.jackson.core", "jackson-core", PackageVersion.class.getName());

  @TempDir Path folder;

  /** Prints Jackson's version, and builds a client. */
  public static final class Program {
    public static void main(String[] arguments) {
      System.out.println(JACKSON.version());
      LogClient.fromEnvironment("orders").close();
    }
  }

  private ChildJvm startWithCopyOf(Class<?> type, String name) throws Exception {
    Path jar = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    String classPath =
        Files.copy(jar, folder.resolve(name))
            + File.pathSeparator
            + System.getProperty("java.class.path");
    return ChildJvm.start(List.of("-cp", classPath, Program.class.getName()), Map.of());
  }

  @ParameterizedTest
  @CsvSource({
    "1.9.0,1.62.0,-1",
    "4.1.100.Final,4.1.100,0",
    "32.1.3-jre,32.1.0,1",
    "3.6,3.6.0,0",
    "4.33.2,3.25.0,1"
  })
  void versions_areOrderedByTheirNumbers(String one, String other, int order) {
    assertThat(Integer.signum(Jar.compare(one, other))).isEqualTo(order);
  }

  @Test
  void absentJar_hasNoVersion() {
    assertThat(new Jar("no", "such", "no.Such").version()).isNull();
  }

  @Test
  @Tag("slow")
  void fatJar_tellsTheVersionInMavensFile() throws Exception {
    try (ChildJvm child = startWithCopyOf(PackageVersion.class, "app-1.0.jar")) {
      assertThat(child.readLine()).isEqualTo(PackageVersion.VERSION.toString());
      assertThat(child.awaitExit(Duration.ofSeconds(30))).isZero();
    }
  }

  @Test
  @Tag("slow")
  void libraryBelowItsFloor_failsTheBuildWithBothVersions() throws Exception {
    try (ChildJvm child =
        startWithCopyOf(Mono.class, "io.projectreactor.reactor-core-3.4.41.jar")) {
      assertThat(child.awaitExit(Duration.ofSeconds(30))).isOne();
      assertThat(child.errors())
          .contains("needs Reactor 3.6.0 or later, but found reactor-core 3.4.41");
    }
  }
}
