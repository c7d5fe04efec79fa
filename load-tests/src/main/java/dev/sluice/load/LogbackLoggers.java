package dev.sluice.load;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import org.slf4j.LoggerFactory;

/** The root logger is off, so that only the measured lines reach an appender. */
final class LogbackLoggers {
  private LogbackLoggers() {}

  /** It must come before a client starts, whose threads would race it for SLF4J's own start. */
  static Logger measured() {
    return (Logger) LoggerFactory.getLogger(StandardEntry.TOPIC);
  }

  static void attach(Appender<ILoggingEvent> appender) {
    Logger logger = measured();
    appender.setContext(logger.getLoggerContext());
    appender.start();
    logger.setLevel(Level.INFO);
    logger.addAppender(appender);
  }
}
