package dev.sluice.spring.internal;

import dev.sluice.Severity;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.Line;
import dev.sluice.log4j2.SluiceAppender;
import dev.sluice.log4j2.internal.AsyncWrappers;
import dev.sluice.log4j2.internal.Log4jLine;
import dev.sluice.spring.internal.BridgePlan.Mode;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;
import org.jspecify.annotations.Nullable;

/** Steers Log4j 2, which announces each new configuration and each change of a level. */
final class Log4jFramework implements LoggingFramework, PropertyChangeListener {

  private final LoggerContext log4j;
  private final Runnable onChange;
  private final Appender appender;

  private final LineRoutes routes = new LineRoutes(".");

  // Guarded by this.
  private BridgePlan plan = BridgePlan.NONE;

  private Log4jFramework(LoggerContext log4j, Consumer<Line> lines, Runnable onChange) {
    this.log4j = log4j;
    this.onChange = onChange;
    this.appender =
        new AbstractAppender("SLUICE_STARTER", null, null, true, Property.EMPTY_ARRAY) {
          @Override
          public void append(LogEvent event) {
            lines.accept(new Log4jLine(event));
          }
        };
    appender.start();
  }

  static @Nullable LoggingFramework ifInUse(Consumer<Line> lines, Runnable onChange) {
    if (!(LogManager.getContext(false) instanceof LoggerContext log4j)) {
      return null;
    }
    Library.require(Library.LOG4J);
    Log4jFramework framework = new Log4jFramework(log4j, lines, onChange);
    log4j.addPropertyChangeListener(framework);
    return framework;
  }

  @Override
  public String name() {
    return "log4j2";
  }

  @Override
  public synchronized void set(BridgePlan wanted) {
    plan = wanted;
    repair();
  }

  @Override
  public LineRoutes routes() {
    return routes;
  }

  @Override
  public void release() {
    log4j.removePropertyChangeListener(this);
    set(BridgePlan.NONE);
  }

  @Override
  public Map<String, @Nullable Severity> levels() {
    Map<String, @Nullable Severity> levels = new HashMap<>();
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
  public boolean hold(Line line, EarlyLines early) {
    LogEvent event = ((Log4jLine) line).event().toImmutable();
    event.getThreadName(); // Log4j looks it up when it is first asked.
    return early.add(
        new Log4jLine(event), String.valueOf(event.getMessage().getFormattedMessage()).length());
  }

  @Override
  public void propertyChange(PropertyChangeEvent event) {
    repair();
  }

  private synchronized void repair() {
    List<LoggerConfig> loggers = loggers();
    routes.forget(console -> !loggers.contains(((Log4jOutput) console).owner));
    Configuration configuration = log4j.getConfiguration();
    boolean hasOwn =
        configuration.getAppenders().values().stream().anyMatch(SluiceAppender.class::isInstance);
    BridgePlan effective = hasOwn ? plan.with(Mode.LEVELS) : plan;
    List<Output> outputs = new ArrayList<>();
    Set<String> ends = new HashSet<>(); // Where a line's way up stops.
    for (LoggerConfig logger : loggers) {
      logger.getAppenders().values().stream()
          .filter(each -> !each.equals(appender))
          .forEach(each -> outputs.add(new Log4jOutput(configuration, logger, each)));
      if (!logger.isAdditive() || logger.getName().isEmpty()) {
        ends.add(logger.getName());
        if (effective.mode() != Mode.LEVELS) {
          logger.addAppender(appender, null, null);
        }
      }
    }
    routes.update(effective, outputs, ends);
    for (LoggerConfig logger : loggers) {
      if (effective.mode() == Mode.LEVELS || !ends.contains(logger.getName())) {
        logger.removeAppender(appender.getName());
      }
    }
    onChange.run();
  }

  private List<LoggerConfig> loggers() {
    Configuration configuration = log4j.getConfiguration();
    return Stream.concat(
            Stream.of(configuration.getRootLogger()), configuration.getLoggers().values().stream())
        .distinct()
        .toList();
  }
}
