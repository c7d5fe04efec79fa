package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.filter.LevelFilter;
import ch.qos.logback.classic.filter.ThresholdFilter;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.FilterReply;
import dev.sluice.internal.adapter.Line;
import dev.sluice.logback.internal.AsyncWrappers;
import dev.sluice.logback.internal.LogbackLine;
import java.util.List;
import java.util.stream.Stream;

/** An appender on a logger of Logback's. */
record LogbackOutput(Logger owner, Appender<ILoggingEvent> appender) implements Output {
  @Override
  public String logger() {
    return nameOf(owner);
  }

  static String nameOf(Logger logger) {
    return logger.getName().equals(Logger.ROOT_LOGGER_NAME) ? "" : logger.getName();
  }

  @Override
  public String name() {
    return requireNonNullElse(appender.getName(), appender.getClass().getName());
  }

  @Override
  public boolean isConsole() {
    return endsOf(appender).allMatch(ConsoleAppender.class::isInstance);
  }

  @Override
  public boolean writesToStandardError() {
    return endsOf(appender)
        .anyMatch(
            end ->
                end instanceof ConsoleAppender<?> console
                    && console.getTarget().equals("System.err"));
  }

  @Override
  public Hiding hiding(StructuredLogging structured) {
    return endsOf(appender)
        .map(end -> LogbackFormats.hidingOf(end, owner.getLoggerContext(), structured))
        .reduce(Hiding.NOTHING, Hiding::and);
  }

  @Override
  public boolean accepts(Line line, boolean withThresholds) {
    return accepts(appender, ((LogbackLine) line).event(), withThresholds);
  }

  private static boolean accepts(
      Appender<ILoggingEvent> appender, ILoggingEvent event, boolean withThresholds) {
    for (Filter<ILoggingEvent> filter : appender.getCopyOfAttachedFiltersList()) {
      boolean byLevel = filter instanceof ThresholdFilter || filter instanceof LevelFilter;
      FilterReply reply = byLevel && !withThresholds ? FilterReply.NEUTRAL : filter.decide(event);
      if (reply == FilterReply.DENY) {
        return false;
      } else if (reply == FilterReply.ACCEPT) {
        break;
      }
    }
    List<Appender<ILoggingEvent>> inner = wrappedBy(appender);
    return inner.isEmpty() || inner.stream().anyMatch(next -> accepts(next, event, withThresholds));
  }

  @Override
  public void print(Line line) {
    appender.doAppend(((LogbackLine) line).event());
  }

  @Override
  public void detach() {
    owner.detachAppender(appender);
  }

  @Override
  public void attach() {
    owner.addAppender(appender);
  }

  /** Returns the appender itself, or those that it wraps. */
  static Stream<Appender<ILoggingEvent>> endsOf(Appender<ILoggingEvent> appender) {
    List<Appender<ILoggingEvent>> inner = wrappedBy(appender);
    return inner.isEmpty() ? Stream.of(appender) : inner.stream().flatMap(LogbackOutput::endsOf);
  }

  @SuppressWarnings("unchecked")
  private static List<Appender<ILoggingEvent>> wrappedBy(Appender<ILoggingEvent> appender) {
    return appender instanceof AppenderAttachable<?> wrapper
        ? AsyncWrappers.heldBy((AppenderAttachable<ILoggingEvent>) wrapper)
        : List.of();
  }
}
