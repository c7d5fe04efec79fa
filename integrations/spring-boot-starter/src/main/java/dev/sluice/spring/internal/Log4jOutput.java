package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.Line;
import dev.sluice.log4j2.internal.Log4jLine;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.Layout;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AsyncAppender;
import org.apache.logging.log4j.core.appender.ConsoleAppender;
import org.apache.logging.log4j.core.appender.rewrite.RewriteAppender;
import org.apache.logging.log4j.core.config.AppenderControl;
import org.apache.logging.log4j.core.config.AppenderRef;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.plugins.util.PluginManager;
import org.apache.logging.log4j.core.config.plugins.util.PluginType;
import org.apache.logging.log4j.core.filter.BurstFilter;
import org.apache.logging.log4j.core.filter.CompositeFilter;
import org.apache.logging.log4j.core.filter.Filterable;
import org.apache.logging.log4j.core.filter.LevelMatchFilter;
import org.apache.logging.log4j.core.filter.LevelRangeFilter;
import org.apache.logging.log4j.core.filter.ThresholdFilter;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.logging.log4j.core.pattern.ConverterKeys;
import org.apache.logging.log4j.core.pattern.PatternConverter;
import org.jspecify.annotations.Nullable;

/** An appender on a logger of Log4j's, with the level and the filter of its reference. */
final class Log4jOutput implements Output {
  final LoggerConfig owner;
  private final Configuration configuration;
  private final Appender appender;
  private final @Nullable Level level;
  private final @Nullable Filter filter;

  Log4jOutput(Configuration configuration, LoggerConfig owner, Appender appender) {
    Optional<AppenderRef> reference =
        owner.getAppenderRefs().stream()
            .filter(candidate -> candidate.getRef().equals(appender.getName()))
            .findFirst();
    this.configuration = configuration;
    this.owner = owner;
    this.appender = appender;
    this.level = reference.map(AppenderRef::getLevel).orElse(null);
    this.filter = reference.map(AppenderRef::getFilter).orElse(null);
  }

  @Override
  public String logger() {
    return owner.getName();
  }

  @Override
  public String name() {
    return appender.getName();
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
                end instanceof ConsoleAppender console
                    && console.getTarget() == ConsoleAppender.Target.SYSTEM_ERR);
  }

  @Override
  public Hiding hiding(StructuredLogging structured) {
    return endsOf(appender)
        .map(end -> hidingOf(end, structured))
        .reduce(Hiding.NOTHING, Hiding::and);
  }

  @Override
  public boolean accepts(Line line, boolean withThresholds) {
    LogEvent event = ((Log4jLine) line).event();
    return (!withThresholds || level == null || event.getLevel().isMoreSpecificThan(level))
        && decide(filter, event, withThresholds) != Filter.Result.DENY
        && accepts(appender, event, withThresholds);
  }

  private boolean accepts(Appender candidate, LogEvent event, boolean withThresholds) {
    if (candidate instanceof Filterable filtered
        && decide(filtered.getFilter(), event, withThresholds) == Filter.Result.DENY) {
      return false;
    }
    return !(candidate instanceof AsyncAppender async)
        || wrappedBy(async).anyMatch(next -> accepts(next, event, withThresholds));
  }

  @Override
  public void print(Line line) {
    new AppenderControl(appender, level, filter).callAppender(((Log4jLine) line).event());
  }

  @Override
  public void detach() {
    owner.removeAppender(appender.getName());
  }

  @Override
  public void attach() {
    owner.addAppender(appender, level, filter);
  }

  private static Filter.Result decide(
      @Nullable Filter filter, LogEvent event, boolean withThresholds) {
    if (filter instanceof CompositeFilter composite) {
      for (Filter part : composite.getFiltersArray()) {
        Filter.Result result = decide(part, event, withThresholds);
        if (result != Filter.Result.NEUTRAL) {
          return result;
        }
      }
      return Filter.Result.NEUTRAL;
    }
    boolean isThreshold =
        filter instanceof ThresholdFilter
            || filter instanceof LevelRangeFilter
            || filter instanceof LevelMatchFilter
            || filter instanceof BurstFilter;
    return filter == null || (isThreshold && !withThresholds)
        ? Filter.Result.NEUTRAL
        : filter.filter(event);
  }

  private static Hiding hidingOf(Appender appender, StructuredLogging structured) {
    Layout<?> layout = appender.getLayout();
    if (appender instanceof RewriteAppender) {
      return Hiding.by("a rewrite policy");
    } else if (layout instanceof PatternLayout pattern) {
      // No getter tells of that element.
      return pattern.getEventSerializer().getClass().getName().endsWith("WithReplacement")
          ? Hiding.by("the element replace in its layout")
          : Hiding.ofPattern(pattern.getConversionPattern(), ownWords());
    }
    return layout == null ? Hiding.NOTHING : Hiding.ofFormat(layout, structured);
  }

  private static Set<String> ownWords() {
    PluginManager converters = new PluginManager(PatternConverter.CATEGORY);
    converters.collectPlugins();
    return converters.getPlugins().values().stream()
        .map(PluginType::getPluginClass)
        .filter(type -> !Hiding.isOfKnownMaker(type))
        .flatMap(type -> Stream.ofNullable(type.getAnnotation(ConverterKeys.class)))
        .flatMap(keys -> Stream.of(keys.value()))
        .collect(Collectors.toSet());
  }

  private Stream<Appender> endsOf(Appender candidate) {
    return candidate instanceof AsyncAppender async
        ? wrappedBy(async).flatMap(this::endsOf)
        : Stream.of(candidate);
  }

  private Stream<Appender> wrappedBy(AsyncAppender async) {
    return Stream.of(async.getAppenderRefStrings())
        .flatMap(name -> Stream.ofNullable(configuration.<Appender>getAppender(name)));
  }
}
