package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warning comes once the configuration has been read, before any line. */
class AsyncWarningTest {
  public static void main(String[] arguments) throws IOException {
    if (arguments[0].equals("logback")) {
      org.slf4j.LoggerFactory.getILoggerFactory();
    } else {
      org.apache.logging.log4j.LogManager.getContext(false);
    }
    System.in.read();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "logback|logback.configurationFile|<configuration><appender name='S' class='dev.sluice.logback.SluiceAppender'/><appender name='A' class='ch.qos.logback.classic.AsyncAppender'><appender-ref ref='S'/></appender><root level='OFF'><appender-ref ref='A'/></root></configuration>",
        "log4j2|log4j.configurationFile|<Configuration><Appenders><Sluice name='S'/><Async name='A'><AppenderRef ref='S'/></Async></Appenders><Loggers><Root level='OFF'><AppenderRef ref='A'/></Root></Loggers></Configuration>"
      })
  void comesAtStart(String framework, String property, String configuration, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("logging.xml"), configuration);
    List<String> options =
        List.of(
            "-D" + property + "=" + file,
            "-Dlog4j.provider=org.apache.logging.log4j.core.impl.Log4jProvider");

    try (ChildJvm child = ChildJvm.start(options, AsyncWarningTest.class, Map.of(), framework)) {
      await()
          .atMost(Entries.PATIENCE)
          .untilAsserted(() -> assertThat(child.errors()).contains("attach its appender directly"));
    }
  }
}
