package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.FrameworkLevels;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.adapter.Line;
import dev.sluice.log4j2.SluiceAppender;
import dev.sluice.log4j2.internal.AsyncWrappers;
import dev.sluice.log4j2.internal.Log4jLine;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.appender.ConsoleAppender;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;
import org.jspecify.annotations.Nullable;

/** Steers Log4j 2, which announces each new configuration and each change of a level. */
final class Log4jFramework implements LoggingFramework, PropertyChangeListener {
  private record Detached(LoggerConfig logger, Appender console, @Nullable AppenderRef reference) {}

  private final LoggerContext log4j;
  private final Runnable onLevels;
  private final Appender appender;

  // Guarded by this.
  private final List<Detached> detached = new ArrayList<>();
  private Mode mode = Mode.LEVELS;

  private Log4jFramework(LoggerContext log4j, Consumer<Line> lines, Runnable onLevels) {
    this.log4j = log4j;
    this.onLevels = onLevels;
    this.appender =
        new AbstractAppender("SLUICE_STARTER", null, null, true, Property.EMPTY_ARRAY) {
          @Override
          public void append(LogEvent event) {
            lines.accept(new Log4jLine(event));
          }
        };
    appender.start();
  }

  static @Nullable LoggingFramework ifInUse(Consumer<Line> lines, Runnable onLevels) {
    if (!(LogManager.getContext(false) instanceof LoggerContext log4j)) {
      return null;
    }
    Library.require(Library.LOG4J);
    Log4jFramework framework = new Log4jFramework(log4j, lines, onLevels);
    log4j.addPropertyChangeListener(framework);
    return framework;
  }

  @Override
  public String name() {
    return "log4j2";
  }

  @Override
  public synchronized void set(Mode wanted) {
    mode = wanted;
    repair();
  }

  @Override
  public void release() {
    log4j.removePropertyChangeListener(this);
    set(Mode.LEVELS);
  }

  @Override
  public FrameworkLevels levels() {
    FrameworkLevels levels = new FrameworkLevels();
    for (LoggerConfig logger : loggers()) {
      Level level = logger.getExplicitLevel();
      if (level != null) {
        levels.put(logger.getName(), level.equals(Level.OFF) ? null : Log4jLine.severityOf(level));
      }
    }
    return levels;
  }

  @Override
  public boolean isAsynchronous() {
    return AsyncWrappers.wrap(log4j, appender);
  }

  @Override
  public boolean hold(Line line, HeldLines held) {
    LogEvent event = ((Log4jLine) line).event().toImmutable();
    event.getThreadName(); // Log4j looks it up when it is first asked.
    return held.add(
        new Log4jLine(event), String.valueOf(event.getMessage().getFormattedMessage()).length());
  }

  @Override
  public void print(Line line) {
    for (Appender each : log4j.getConfiguration().getRootLogger().getAppenders().values()) {
      if (isConsole(each)) {
        each.append(((Log4jLine) line).event());
      }
    }
  }

  @Override
  public void propertyChange(PropertyChangeEvent event) {
    repair();
  }

  private synchronized void repair() {
    List<LoggerConfig> loggers = loggers();
    detached.removeIf(each -> !loggers.contains(each.logger()));
    boolean hasOwn =
        log4j.getConfiguration().getAppenders().values().stream()
            .anyMatch(SluiceAppender.class::isInstance);
    Mode effective = hasOwn ? Mode.LEVELS : mode;
    if (effective == Mode.LINES_WITHOUT_CONSOLE) {
      loggers.forEach(this::detachConsoles);
    } else {
      restoreConsoles();
    }
    LoggerConfig root = log4j.getConfiguration().getRootLogger();
    if (effective == Mode.LEVELS) {
      root.removeAppender(appender.getName());
    } else {
      root.addAppender(appender, null, null);
    }
    onLevels.run();
  }

  /** The lines of a logger that is not additive would otherwise go nowhere. */
  private void detachConsoles(LoggerConfig logger) {
    for (Appender each : List.copyOf(logger.getAppenders().values())) {
      if (isConsole(each)) {
        if (!logger.isAdditive()) {
          logger.addAppender(appender, null, null);
        }
        logger.removeAppender(each.getName());
        detached.add(new Detached(logger, each, referenceTo(each, logger)));
      }
    }
  }

  private void restoreConsoles() {
    for (Detached each : detached) {
      AppenderRef reference = each.reference();
      each.logger()
          .addAppender(
              each.console(),
              reference == null ? null : reference.getLevel(),
              reference == null ? null : reference.getFilter());
      if (!each.logger().getName().isEmpty()) {
        each.logger().removeAppender(appender.getName());
      }
    }
    detached.clear();
  }

  private List<LoggerConfig> loggers() {
    Configuration configuration = log4j.getConfiguration();
    return Stream.concat(
            Stream.of(configuration.getRootLogger()), configuration.getLoggers().values().stream())
        .distinct()
        .toList();
  }

  private boolean isConsole(@Nullable Appender candidate) {
    return candidate instanceof ConsoleAppender
        || (candidate instanceof AsyncAppender async
            && Stream.of(async.getAppenderRefStrings())
                .allMatch(name -> isConsole(log4j.getConfiguration().getAppender(name))));
  }

  private static @Nullable AppenderRef referenceTo(Appender console, LoggerConfig logger) {
    return logger.getAppenderRefs().stream()
        .filter(reference -> reference.getRef().equals(console.getName()))
        .findFirst()
        .orElse(null);
  }
}
