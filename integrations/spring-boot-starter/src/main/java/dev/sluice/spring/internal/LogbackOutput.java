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
import dev.sluice.internal.bridge.Line;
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
  public HiddenContent hiddenContent(StructuredLogging structured) {
    return partsOf(appender)
        .map(part -> LogbackFormats.hiddenBy(part, owner.getLoggerContext(), structured))
        .reduce(HiddenContent.NOTHING, HiddenContent::and);
  }

  @Override
  public Verdict judge(Line line, boolean inItsPlace) {
    return judge(appender, ((LogbackLine) line).event());
  }

  private static Verdict judge(Appender<ILoggingEvent> appender, ILoggingEvent event) {
    Verdict verdict = Verdict.SHOWN;
    for (Filter<ILoggingEvent> filter : appender.getCopyOfAttachedFiltersList()) {
      FilterReply reply = filter.decide(event);
      if (reply == FilterReply.ACCEPT) {
        break;
      } else if (reply == FilterReply.DENY && !goesByLevel(filter)) {
        return Verdict.DENIED;
      } else if (reply == FilterReply.DENY) {
        verdict = Verdict.BELOW_THRESHOLD;
      }
    }
    List<Appender<ILoggingEvent>> inner = wrappedBy(appender);
    return inner.isEmpty()
        ? verdict
        : verdict.and(
            inner.stream().map(next -> judge(next, event)).reduce(Verdict.DENIED, Verdict::or));
  }

  private static boolean goesByLevel(Filter<?> filter) {
    return filter instanceof ThresholdFilter || filter instanceof LevelFilter;
  }

  @Override
  public void shareFilters() {
    partsOf(appender).forEach(LogbackOutput::shareFiltersOf);
  }

  /** Logback's own filters keep no state. */
  private static void shareFiltersOf(Appender<ILoggingEvent> part) {
    List<Filter<ILoggingEvent>> filters = part.getCopyOfAttachedFiltersList();
    List<Filter<ILoggingEvent>> shared =
        filters.stream()
            .map(
                filter ->
                    goesByLevel(filter)
                            || filter instanceof SharedFilter
                            || HiddenContent.isOfKnownMaker(filter.getClass())
                        ? filter
                        : new SharedFilter(filter))
            .toList();
    if (!shared.equals(filters)) {
      part.clearAllFilters();
      shared.forEach(part::addFilter);
    }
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
    return partsOf(appender).filter(part -> wrappedBy(part).isEmpty());
  }

  private static Stream<Appender<ILoggingEvent>> partsOf(Appender<ILoggingEvent> appender) {
    return Stream.concat(
        Stream.of(appender), wrappedBy(appender).stream().flatMap(LogbackOutput::partsOf));
  }

  @SuppressWarnings("unchecked")
  private static List<Appender<ILoggingEvent>> wrappedBy(Appender<ILoggingEvent> appender) {
    return appender instanceof AppenderAttachable<?> wrapper
        ? AsyncWrappers.heldBy((AppenderAttachable<ILoggingEvent>) wrapper)
        : List.of();
  }
}
