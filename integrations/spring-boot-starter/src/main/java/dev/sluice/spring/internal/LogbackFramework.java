package dev.sluice.spring.internal;

import static java.util.stream.Collectors.toSet;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.spi.SequenceNumberGenerator;
import dev.sluice.internal.adapter.FrameworkLevels;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.Line;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.logback.internal.AsyncWrappers;
import dev.sluice.logback.internal.LogbackLine;
import dev.sluice.spring.internal.BridgePlan.Mode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Steers Logback. Boot stops the context to reconfigure it, which removes all listeners and
 * filters. Only the generator of sequence numbers stays, and it is asked just before each line
 * reaches the appenders. So this class stands in that place, and repairs the set-up there.
 */
final class LogbackFramework extends ContextAwareBase
    implements LoggingFramework, LoggerContextListener, SequenceNumberGenerator {

  private final LoggerContext logback;
  private final Logger root;
  private final Runnable onChange;
  private final Appender<ILoggingEvent> appender;

  private final LineRoutes routes = new LineRoutes(".$");

  // Guarded by this.
  private @Nullable BridgePlan plan;

  private volatile @Nullable SequenceNumberGenerator generator;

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
            lines.accept(new LogbackLine(event));
          }
        };
    appender.setName("SLUICE_STARTER");
    appender.setContext(logback);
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
    logback.setSequenceNumberGenerator(generator);
  }

  @Override
  public FrameworkLevels levels() {
    FrameworkLevels levels = new FrameworkLevels();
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
  public boolean hold(Line line, HeldLines held) {
    ILoggingEvent event = ((LogbackLine) line).event();
    event.prepareForDeferredProcessing();
    return held.add(line, String.valueOf(event.getFormattedMessage()).length());
  }

  @Override
  public long nextSequenceNumber() {
    // A repair runs the application's converters and formats, which may log.
    if (!isAsExpected() && !Thread.holdsLock(this)) {
      repair();
    }
    SequenceNumberGenerator own = generator;
    return own == null ? 0 : own.nextSequenceNumber();
  }

  @Override
  public void onLevelChange(Logger logger, Level level) {
    onChange.run();
  }

  @Override
  public boolean isResetResistant() {
    return true;
  }

  @Override
  public void onStart(LoggerContext context) {}

  @Override
  public void onReset(LoggerContext context) {}

  @Override
  public void onStop(LoggerContext context) {}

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

  private synchronized void repair() {
    if (plan == null) {
      return;
    }
    if (!equals(logback.getSequenceNumberGenerator())) {
      generator = logback.getSequenceNumberGenerator();
      logback.setSequenceNumberGenerator(this);
    }
    if (!logback.getCopyOfListenerList().contains(this)) {
      logback.addListener(this);
    }
    if (!appender.isStarted()) { // A reset has stopped it, and has outdated the old consoles.
      routes.forget(console -> true);
      appender.start();
    }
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
    if (effective.mode() != Mode.LEVELS) {
      ends.forEach(logger -> logger.addAppender(appender));
    }
    routes.update(effective, outputs, ends.stream().map(LogbackOutput::nameOf).collect(toSet()));
    for (Logger logger : logback.getLoggerList()) {
      if (effective.mode() == Mode.LEVELS || !ends.contains(logger)) {
        logger.detachAppender(appender);
      }
    }
    expected = AsyncWrappers.heldBy(root);
    onChange.run();
  }
}
