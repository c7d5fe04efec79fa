package dev.sluice.spring.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggerContextListener;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.spi.SequenceNumberGenerator;
import dev.sluice.internal.adapter.FrameworkLevels;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.adapter.Line;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.logback.internal.AsyncWrappers;
import dev.sluice.logback.internal.LogbackLine;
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
  private record Detached(Logger logger, Appender<ILoggingEvent> console) {}

  private final LoggerContext logback;
  private final Logger root;
  private final Runnable onLevels;
  private final Appender<ILoggingEvent> appender;

  // Guarded by this.
  private final List<Detached> detached = new ArrayList<>();
  private @Nullable Mode mode;

  private volatile @Nullable SequenceNumberGenerator generator;

  /** The root's appenders after the latest repair. */
  private volatile List<Appender<ILoggingEvent>> expected = List.of();

  private LogbackFramework(LoggerContext logback, Consumer<Line> lines, Runnable onLevels) {
    this.logback = logback;
    this.root = logback.getLogger(Logger.ROOT_LOGGER_NAME);
    this.onLevels = onLevels;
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

  static @Nullable LoggingFramework ifInUse(Consumer<Line> lines, Runnable onLevels) {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext logback)) {
      return null;
    }
    Library.require(Library.LOGBACK);
    return new LogbackFramework(logback, lines, onLevels);
  }

  @Override
  public String name() {
    return "logback";
  }

  @Override
  public synchronized void set(Mode wanted) {
    mode = wanted;
    repair();
  }

  @Override
  public synchronized void release() {
    set(Mode.LEVELS);
    mode = null;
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
            logger.equals(root) ? "" : logger.getName(),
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
  public void print(Line line) {
    ILoggingEvent event = ((LogbackLine) line).event();
    for (Appender<ILoggingEvent> each : AsyncWrappers.heldBy(root)) {
      if (isConsole(each)) {
        each.doAppend(event);
      }
    }
  }

  @Override
  public long nextSequenceNumber() {
    if (!isAsExpected()) {
      repair();
    }
    SequenceNumberGenerator own = generator;
    return own == null ? 0 : own.nextSequenceNumber();
  }

  @Override
  public void onLevelChange(Logger logger, Level level) {
    onLevels.run();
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
    if (mode == null) {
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
      detached.clear();
      appender.start();
    }
    Mode effective =
        logback.getLoggerList().stream().anyMatch(LogbackFramework::holdsOurs) ? Mode.LEVELS : mode;
    if (effective == Mode.LINES_WITHOUT_CONSOLE) {
      logback.getLoggerList().forEach(this::detachConsoles);
    } else {
      restoreConsoles();
    }
    if (effective == Mode.LEVELS) {
      root.detachAppender(appender);
    } else {
      root.addAppender(appender);
    }
    expected = AsyncWrappers.heldBy(root);
    onLevels.run();
  }

  /** The lines of a logger that is not additive would otherwise go nowhere. */
  private void detachConsoles(Logger logger) {
    for (Appender<ILoggingEvent> each : AsyncWrappers.heldBy(logger)) {
      if (isConsole(each)) {
        if (!logger.isAdditive()) {
          logger.addAppender(appender);
        }
        logger.detachAppender(each);
        detached.add(new Detached(logger, each));
      }
    }
  }

  private void restoreConsoles() {
    for (Detached each : detached) {
      each.logger().addAppender(each.console());
      if (!each.logger().equals(root)) {
        each.logger().detachAppender(appender);
      }
    }
    detached.clear();
  }

  private static boolean isConsole(Appender<?> appender) {
    return appender instanceof ConsoleAppender
        || (appender instanceof AppenderAttachable<?> wrapper
            && wrapper.iteratorForAppenders().hasNext()
            && AsyncWrappers.heldBy(wrapper).stream().allMatch(LogbackFramework::isConsole));
  }

  private static boolean holdsOurs(AppenderAttachable<?> holder) {
    return AsyncWrappers.heldBy(holder).stream()
        .anyMatch(
            held ->
                held instanceof SluiceAppender
                    || (held instanceof AppenderAttachable<?> wrapper && holdsOurs(wrapper)));
  }
}
