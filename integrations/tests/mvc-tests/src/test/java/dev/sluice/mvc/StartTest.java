package dev.sluice.mvc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LogClient;
import dev.sluice.redact.Redaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Bean;

/** What a whole process prints, from its first line to its exit. */
@Tag("slow")
class StartTest {
  @EnableAutoConfiguration
  static class App {
    private static final String SECRET = "cannot connect with password=hunter2";

    public static void main(String[] arguments) {
      String stage = System.getProperty("stage");
      SpringApplicationBuilder builder =
          new SpringApplicationBuilder(App.class)
              .properties("spring.main.web-application-type=none", "spring.main.banner-mode=off")
              .initializers(context -> reach("initializer"));
      (stage.equals("ownClient") ? builder.sources(OwnClient.class) : builder).run(arguments);
      LoggerFactory.getLogger("apart").info("started with password=hunter2");
    }

    private static void reach(String stage) {
      LoggerFactory.getLogger("app").info("reached {}", stage);
      if (System.getProperty("stage").equals("flood") && stage.equals("initializer")) {
        IntStream.range(0, 6000).forEach(n -> LoggerFactory.getLogger("app").info("line {}.", n));
      }
      if (System.getProperty("stage").equals(stage)) {
        throw new IllegalStateException(SECRET);
      }
    }

    @Bean
    ApplicationRunner runner() {
      reach("bean");
      reach("ownClient");
      return arguments -> reach("runner");
    }
  }

  static class OwnClient {
    @Bean
    LogClient client() {
      return LogClient.builder("own").redaction(Redaction.none().keys("password")).build();
    }
  }

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"initializer", "bean", "runner", "ownClient"})
  void failure_isAnError_redacted_afterTheLinesBeforeIt(String stage) throws Exception {
    List<String> lines =
        run(stage, stage.equals("ownClient") ? "--a=b" : "--sluice.redact-keys=password");

    assertThat(lines).allMatch(line -> line.startsWith("{") && !line.contains("hunter2"));
    assertThat(lines).filteredOn(line -> line.contains("reached initializer")).hasSize(1);
    assertThat(lines.get(lines.size() - 1))
        .contains("\"ERROR\"", "Application run failed", "password=REDACTED", "App.reach(");
  }

  @Test
  void linesBeyondTheBound_areCounted_andTheLatestStay() throws Exception {
    String output = String.join("\n", run("flood"));

    assertThat(Stream.of("line 999.", "line 5999.", "Lost the first 10").map(output::contains))
        .containsExactly(false, true, true);
  }

  @Test
  void wrongProperty_isToldOnTheConsole() throws Exception {
    assertThat(String.join("\n", run("none", "--sluice.flush-severity=loud")))
        .containsOnlyOnce("reached initializer")
        .contains("sluice.flush-severity must be one of");
  }

  @Test
  void consoleThatIsKept_getsTheHeldLinesToo() throws Exception {
    Path file = folder.resolve("app.json");

    assertThat(String.join("\n", run("none", "--sluice.destination=" + file)))
        .containsOnlyOnce("reached initializer");
    assertThat(Files.readString(file)).containsOnlyOnce("reached initializer");
  }

  @Test
  void applicationsOwnConsoles_neitherRepeatNorLeak() throws Exception {
    boolean logback = LoggerFactory.getILoggerFactory().getClass().getName().contains("logback");

    List<String> lines =
        run(
            "none",
            "--sluice.redact-keys=password",
            "--logging.config=classpath:consoles-" + (logback ? "logback" : "log4j2") + ".xml");

    assertThat(lines).allMatch(line -> line.startsWith("{"));
    assertThat(String.join("\n", lines))
        .containsOnlyOnce("reached bean")
        .containsOnlyOnce("started with password=REDACTED");
  }

  private List<String> run(String stage, String... arguments) throws Exception {
    Path output = folder.resolve("output");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dstage=" + stage,
                "-cp",
                System.getProperty("java.class.path"),
                App.class.getName()));
    command.addAll(List.of(arguments));
    new ProcessBuilder(command)
        .redirectOutput(output.toFile())
        .redirectError(folder.resolve("errors").toFile())
        .start()
        .waitFor();
    assertThat(Files.readString(folder.resolve("errors"))).doesNotContain("hunter2", "Lost");
    return Files.readAllLines(output);
  }
}
