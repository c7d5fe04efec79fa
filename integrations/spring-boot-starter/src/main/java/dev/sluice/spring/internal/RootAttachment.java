package dev.sluice.spring.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.spi.AppenderAttachable;
import dev.sluice.internal.adapter.Library;
import dev.sluice.logback.SluiceAppender;
import java.util.Iterator;

/** Keeps the starter's appender on the root logger, also when Logback is reconfigured. */
final class RootAttachment implements LoggerContextListener {
  private static final String NAME = "SLUICE_STARTER";

  private final Logger root;
  private final SluiceAppender appender;

  private RootAttachment(Logger root, SluiceAppender appender) {
    this.root = root;
    this.appender = appender;
  }

  /** Whether the application's own configuration, or a parent context, has an appender of ours. */
  static boolean isConfiguredIn(LoggerContext logback) {
    return logback.getLoggerList().stream().anyMatch(RootAttachment::holdsOurs);
  }

  private static boolean holdsOurs(AppenderAttachable<?> holder) {
    for (Iterator<?> each = holder.iteratorForAppenders(); each.hasNext(); ) {
      Object appender = each.next();
      if (appender instanceof SluiceAppender
          || (appender instanceof AppenderAttachable<?> wrapper && holdsOurs(wrapper))) {
        return true;
      }
    }
    return false;
  }

  /** Returns what undoes it. The console comes back then, for the report of a failed start. */
  static Runnable attach(LoggerContext logback, SluiceAppender appender, boolean keepConsole) {
    Library.require(Library.LOGBACK);
    Logger root = logback.getLogger(Logger.ROOT_LOGGER_NAME);
    RootAttachment attachment = new RootAttachment(root, appender);
    appender.setName(NAME);
    appender.setContext(logback);
    appender.start();
    if (!appender.isStarted()) { // No other setting of it can be wrong.
      throw new IllegalArgumentException("sluice.logback.mdc must be one of fields, labels, none");
    }
    root.addAppender(appender);
    logback.addListener(attachment);
    Appender<ILoggingEvent> console = keepConsole ? null : root.getAppender("CONSOLE");
    if (console != null) {
      root.detachAppender(console);
    }
    return () -> {
      logback.removeListener(attachment);
      if (console != null && console.isStarted() && root.getAppender("CONSOLE") == null) {
        root.addAppender(console);
      }
      root.detachAppender(appender);
      appender.stop();
    };
  }

  @Override
  public boolean isResetResistant() {
    return true;
  }

  @Override
  public void onReset(LoggerContext logback) {
    appender.start();
    root.addAppender(appender);
  }

  @Override
  public void onStart(LoggerContext logback) {}

  @Override
  public void onStop(LoggerContext logback) {}

  @Override
  public void onLevelChange(Logger logger, Level level) {}
}
