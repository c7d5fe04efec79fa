package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import ch.qos.logback.core.joran.spi.JoranException;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import dev.sluice.spring.SluiceAutoConfiguration;
import dev.sluice.testing.CapturedOutput;
import java.io.StringReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;
import org.xml.sax.InputSource;
import reactor.core.publisher.Hooks;

/** The starter, while Logback is configured anew under a running application. */
class LogbackReloadTest {
  @ImportAutoConfiguration(SluiceAutoConfiguration.class)
  static class App {}

  private final LoggingSystem system = LoggingSystem.get(getClass().getClassLoader());
  private ConfigurableApplicationContext application;

  @AfterEach
  void stop() {
    application.close();
    Hooks.disableAutomaticContextPropagation();
  }

  @Test
  void bootsRestarts_keepTheLinesComing_andTheConsoleQuiet() {
    start("sluice.redact-keys=password");

    try (CapturedOutput console = CapturedOutput.ofStandardOutput()) {
      restart();
      restart();
      assertThatALineReachesOnlySluice(console);
    }
  }

  @Test
  void reloadedFile_keepsTheLinesComing_andTheConsoleQuiet() throws JoranException {
    start("sluice.redact-keys=password");
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    JoranConfigurator configurator = new JoranConfigurator();
    configurator.setContext(logback);
    String file =
        """
        <configuration>
          <appender name='OUT' class='ch.qos.logback.core.ConsoleAppender'>
            <encoder><pattern>%msg%n</pattern></encoder>
          </appender>
          <root level='INFO'><appender-ref ref='OUT'/></root>
        </configuration>""";

    try (CapturedOutput console = CapturedOutput.ofStandardOutput()) {
      logback.reset();
      LoggerFactory.getLogger("shop").debug("hidden before and after");
      configurator.doConfigure(new InputSource(new StringReader(file)));
      assertThatALineReachesOnlySluice(console);
    }
    assertThat(application.getBean(LogRecorder.class).entries())
        .noneMatch(entry -> entry.message().startsWith("hidden"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bootsRestart_isNoChangeOfTheRootsLevel_andLevelsAreStillFollowed(boolean bridged) {
    start("sluice.level=DEBUG", "logging.level.root=WARN", "sluice.logback.enabled=" + bridged);

    restart();
    system.setLogLevel(null, LogLevel.WARN);
    LoggerFactory.getLogger("other").warn("restarted");
    system.setLogLevel("quiet", LogLevel.ERROR);
    LogClient client = application.getBean(LogClient.class);
    client.logger("shop").atDebug().log("wanted");
    client.logger("quiet").atWarning().log("unwanted");

    assertThat(application.getBean(LogRecorder.class).entries())
        .extracting(EntryView::message)
        .contains("wanted")
        .doesNotContain("unwanted")
        .filteredOn("restarted"::equals)
        .hasSize(bridged ? 1 : 0);
  }

  private void start(String... properties) {
    application =
        new SpringApplicationBuilder(App.class, LogRecorder.class)
            .web(WebApplicationType.NONE)
            .properties(properties)
            .run();
  }

  /** What Spring Cloud's refresh does. */
  private void restart() {
    system.cleanUp();
    system.beforeInitialize();
    system.initialize(new LoggingInitializationContext(application.getEnvironment()), null, null);
  }

  private void assertThatALineReachesOnlySluice(CapturedOutput console) {
    LoggerFactory.getLogger("shop").info("password=hunter2");

    assertThat(console.lines()).noneMatch(line -> line.contains("password"));
    assertThat(application.getBean(LogRecorder.class).entries())
        .extracting(EntryView::message)
        .containsOnlyOnce("password=REDACTED");
  }
}
