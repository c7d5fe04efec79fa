package dev.sluice.log4j2.internal;

import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.util.List;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.async.AsyncLoggerConfig;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.impl.Log4jContextFactory;

/**
 * Finds out, as soon as a configuration is in force, whether lines reach an appender on another
 * thread.
 */
public final class AsyncWrappers {
  public static final String DESCRIPTION = "an asynchronous logger or appender";

  private AsyncWrappers() {}

  /** Call this while the appender starts, which is just before its configuration takes effect. */
  public static void ifWrapped(Appender appender, Runnable action) {
    if (!(LogManager.getFactory() instanceof Log4jContextFactory factory)) {
      return;
    }
    for (LoggerContext context : factory.getSelector().getLoggerContexts()) {
      context.addPropertyChangeListener(
          new PropertyChangeListener() {
            @Override
            public void propertyChange(PropertyChangeEvent event) {
              context.removePropertyChangeListener(this);
              if (context.getConfiguration().getAppenders().containsValue(appender)
                  && wrap(context, appender)) {
                action.run();
              }
            }
          });
    }
  }

  public static boolean wrap(LoggerContext context, Appender appender) {
    Configuration configuration = context.getConfiguration();
    String name = appender.getName();
    return context instanceof AsyncLoggerContext
        || configuration.getAppenders().values().stream()
            .anyMatch(
                other ->
                    other instanceof AsyncAppender async
                        && List.of(async.getAppenderRefStrings()).contains(name))
        || configuration.getLoggers().values().stream()
            .anyMatch(
                logger ->
                    logger instanceof AsyncLoggerConfig && logger.getAppenders().containsKey(name));
  }
}
