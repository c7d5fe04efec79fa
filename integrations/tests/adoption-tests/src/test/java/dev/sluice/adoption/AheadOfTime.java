package dev.sluice.adoption;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testing.ChildJvm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Does what the goal {@code process-aot} of Boot's Maven plugin does. */
final class AheadOfTime {
  private AheadOfTime() {}

  /** Returns the class path with what was generated. */
  static String process(String classPath, Class<?> main, Path folder) throws Exception {
    Path sources = folder.resolve("sources");
    String classes = folder.resolve("classes").toString();
    try (ChildJvm processor =
        ChildJvm.start(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "org.springframework.boot.SpringApplicationAotProcessor",
                main.getName(),
                sources.toString(),
                classes,
                classes,
                "com.example",
                "app"),
            Map.of())) {
      assertThat(processor.awaitExit(Duration.ofMinutes(3))).as(processor::errors).isZero();
    }
    String all = classes + File.pathSeparator + classPath;
    try (Stream<Path> files = Files.walk(sources)) {
      String[] arguments =
          Stream.concat(
                  Stream.of("-proc:none", "-nowarn", "-parameters", "-cp", all, "-d", classes),
                  files.filter(Files::isRegularFile).map(Path::toString))
              .toArray(String[]::new);
      assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    }
    return all;
  }
}
