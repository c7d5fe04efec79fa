package dev.sluice.spring.internal;

import static java.util.stream.Collectors.toSet;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.ConfigurationEvent;
import ch.qos.logback.core.spi.ConfigurationEventListener;
import dev.sluice.Severity;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.Line;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.logback.internal.AsyncWrappers;
import dev.sluice.logback.internal.LogbackLine;
import dev.sluice.spring.internal.BridgePlan.Mode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Steers Logback. A reset removes every appender, so the starter's goes back at once, and the new
 * configuration is read when it is complete. No listener hears of an appender that code adds, so
 * each line also checks the root's appenders.
 */
final class LogbackFramework implements LoggingFramework, LoggerContextListener {
  /** Logback 1.4 cannot remove such a listener, and has another name for the event. */
  private static final class ConfigurationEnd implements ConfigurationEventListener {
    volatile Runnable action = () -> {};

    @Override
    public void listen(ConfigurationEvent event) {
      if (event.getEventType().name().matches("CONFIGURATION_ENDED(_SUCCESSFULLY)?")) {
        action.run();
      }
    }
  }

  private final ConfigurationEnd configurationEnd = new ConfigurationEnd();

  private final LoggerContext logback;
  private final Logger root;
  private final Runnable onChange;
  private final Appender<ILoggingEvent> appender;

  private final LineRoutes routes = new LineRoutes(".$");

  // Guarded by this.
  private @Nullable BridgePlan plan;

  /** False if the application's own appender or the plan leaves the lines alone. */
  private volatile boolean takesLines;

  /**
   * Boot sets its levels only after it has restarted the context, and no event tells when it is
   * done. So from a stop until the next line, the levels are not followed.
   */
  private volatile boolean restarting;

  /** A reset leaves the root at DEBUG, with no appender that would have printed such a line. */
  private volatile boolean unconfigured;

  /** The root's appenders after the latest repair. */
  private volatile List<Appender<ILoggingEvent>> expected = List.of();

  private LogbackFramework(LoggerContext logback, Consumer<Line> lines, Runnable onChange) {
    this.logback = logback;
    this.root = logback.getLogger(Logger.ROOT_LOGGER_NAME);
    this.onChange = onChange;
    this.appender =
        new UnsynchronizedAppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            if (unconfigured && !isAsExpected()) {
              unconfigured = false;
            }
            // A repair runs the application's converters and formats, which may log.
            if ((restarting || !isAsExpected()) && !Thread.holdsLock(LogbackFramework.this)) {
              repair();
            }
            if (takesLines && (!unconfigured || event.getLevel().isGreaterOrEqual(Level.INFO))) {
              lines.accept(new LogbackLine(event));
            }
          }

          /**
           * Boot stops the context, which removes all listeners, and then resets it, which comes
           * here.
           */
          @Override
          public void stop() {
            super.stop();
            keepListening();
          }
        };
    appender.setName("SLUICE_STARTER");
    appender.setContext(logback);
    configurationEnd.action = () -> onStart(logback);
    logback.addConfigurationEventListener(configurationEnd);
  }

  static @Nullable LoggingFramework ifInUse(Consumer<Line> lines, Runnable onChange) {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext logback)) {
      return null;
    }
    Library.require(Library.LOGBACK);
    return new LogbackFramework(logback, lines, onChange);
  }

  @Override
  public String name() {
    return "logback";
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
  public synchronized void release() {
    set(BridgePlan.NONE);
    plan = null;
    logback.removeListener(this);
    configurationEnd.action = () -> {};
  }

  @Override
  public Map<String, @Nullable Severity> levels() {
    Map<String, @Nullable Severity> levels = new HashMap<>();
    for (Logger logger : logback.getLoggerList()) {
      Level level = logger.getLevel();
      if (level != null) {
        levels.put(
            LogbackOutput.nameOf(logger),
            level.equals(Level.OFF) ? null : LogbackLine.severityOf(level));
      }
    }
    return levels;
  }

  @Override
  public boolean isAsynchronous() {
    return false;
  }

  @Override
  public boolean hold(Line line, EarlyLines early) {
    ILoggingEvent event = ((LogbackLine) line).event();
    event.prepareForDeferredProcessing();
    return early.add(line, String.valueOf(event.getFormattedMessage()).length());
  }

  @Override
  public void onLevelChange(Logger logger, Level level) {
    if (logger.equals(root)) {
      unconfigured = false;
    }
    followChange();
  }

  @Override
  public boolean isResetResistant() {
    return true;
  }

  @Override
  public void onStart(LoggerContext context) {
    unconfigured = false;
    route();
    followChange();
  }

  @Override
  public synchronized void onReset(LoggerContext context) {
    unconfigured = true;
    routes.forget(console -> true);
    route();
  }

  @Override
  public void onStop(LoggerContext context) {
    restarting = true;
  }

  private boolean isAsExpected() {
    List<Appender<ILoggingEvent>> known = expected;
    int same = 0;
    for (Iterator<Appender<ILoggingEvent>> each = root.iteratorForAppenders();
        each.hasNext();
        same++) {
      if (same == known.size() || !each.next().equals(known.get(same))) {
        return false;
      }
    }
    return same == known.size();
  }

  private void followChange() {
    if (!restarting) {
      onChange.run();
    }
  }

  private synchronized void keepListening() {
    if (plan != null && !logback.getCopyOfListenerList().contains(this)) {
      logback.addListener(this);
    }
  }

  private synchronized void repair() {
    restarting = false;
    route();
    onChange.run();
  }

  private synchronized void route() {
    if (plan == null) {
      return;
    }
    keepListening();
    appender.start();
    logback.register(appender); // So that a reset stops it even while no logger has it.
    List<Output> outputs = new ArrayList<>();
    List<Logger> ends = new ArrayList<>(List.of(root)); // Where a line's way up stops.
    boolean hasOwn = false;
    for (Logger logger : logback.getLoggerList()) {
      for (Appender<ILoggingEvent> each : AsyncWrappers.heldBy(logger)) {
        hasOwn |= LogbackOutput.endsOf(each).anyMatch(SluiceAppender.class::isInstance);
        if (!each.equals(appender)) {
          outputs.add(new LogbackOutput(logger, each));
        }
      }
      if (!logger.isAdditive()) {
        ends.add(logger);
      }
    }
    BridgePlan effective = hasOwn ? plan.with(Mode.LEVELS) : plan;
    takesLines = effective.mode() != Mode.LEVELS;
    boolean attached = takesLines || restarting;
    if (attached) {
      ends.forEach(logger -> logger.addAppender(appender));
    }
    routes.update(effective, outputs, ends.stream().map(LogbackOutput::nameOf).collect(toSet()));
    for (Logger logger : logback.getLoggerList()) {
      if (!attached || !ends.contains(logger)) {
        logger.detachAppender(appender);
      }
    }
    expected = AsyncWrappers.heldBy(root);
  }
}
