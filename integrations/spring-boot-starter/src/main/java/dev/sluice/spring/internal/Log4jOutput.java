package dev.sluice.spring.internal;

import dev.sluice.internal.bridge.Line;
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
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.logging.log4j.core.pattern.ConverterKeys;
import org.apache.logging.log4j.core.pattern.PatternConverter;
import org.apache.logging.log4j.message.SimpleMessage;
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
  public HiddenContent hiddenContent(StructuredLogging structured) {
    return endsOf(appender)
        .map(end -> hiddenBy(end, structured))
        .reduce(HiddenContent.NOTHING, HiddenContent::and);
  }

  @Override
  public Verdict judge(Line line, boolean inItsPlace) {
    LogEvent event = ((Log4jLine) line).event();
    boolean below = level != null && !event.getLevel().isMoreSpecificThan(level);
    Verdict ofReference =
        judge(filter, event, inItsPlace).and(below ? Verdict.BELOW_THRESHOLD : Verdict.SHOWN);
    return ofReference == Verdict.DENIED
        ? ofReference
        : ofReference.and(judge(appender, event, inItsPlace));
  }

  private Verdict judge(Appender candidate, LogEvent event, boolean inItsPlace) {
    Verdict own =
        judge(
            candidate instanceof Filterable filtered ? filtered.getFilter() : null,
            event,
            inItsPlace);
    return candidate instanceof AsyncAppender async && own != Verdict.DENIED
        ? own.and(
            wrappedBy(async)
                .map(next -> judge(next, event, inItsPlace))
                .reduce(Verdict.DENIED, Verdict::or))
        : own;
  }

  private static Verdict judge(@Nullable Filter filters, LogEvent event, boolean inItsPlace) {
    Verdict verdict = Verdict.SHOWN;
    if (filters == null) {
      return verdict;
    }
    for (Filter filter :
        filters instanceof CompositeFilter composite
            ? composite.getFiltersArray()
            : new Filter[] {filters}) {
      // Asking it would use up what the console is allowed.
      Filter.Result result =
          filter instanceof BurstFilter && !inItsPlace
              ? Filter.Result.NEUTRAL
              : filter.filter(event);
      if (result == Filter.Result.ACCEPT) {
        break;
      } else if (result == Filter.Result.DENY && !goesByLevel(filter)) {
        return Verdict.DENIED;
      } else if (result == Filter.Result.DENY) {
        verdict = Verdict.BELOW_THRESHOLD;
      }
    }
    return verdict;
  }

  private static boolean goesByLevel(Filter filter) {
    return filter instanceof ThresholdFilter
        || filter instanceof LevelRangeFilter
        || filter instanceof LevelMatchFilter;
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

  private HiddenContent hiddenBy(Appender appender, StructuredLogging structured) {
    Layout<?> layout = appender.getLayout();
    if (appender instanceof RewriteAppender) {
      return HiddenContent.by("a rewrite policy");
    } else if (layout instanceof PatternLayout pattern) {
      // No getter tells of that element.
      return pattern.getEventSerializer().getClass().getName().endsWith("WithReplacement")
          ? HiddenContent.by("the element replace in its layout")
          : HiddenContent.ofPattern(pattern.getConversionPattern(), ownWords());
    }
    return layout == null
        ? HiddenContent.NOTHING
        : HiddenContent.ofFormat(layout, structured, () -> layout.toSerializable(sample()));
  }

  private static LogEvent sample() {
    return Log4jLogEvent.newBuilder()
        .setLoggerName("")
        .setLevel(Level.INFO)
        .setMessage(new SimpleMessage("sample"))
        .build();
  }

  private Set<String> ownWords() {
    PluginManager converters = new PluginManager(PatternConverter.CATEGORY);
    converters.collectPlugins(configuration.getPluginPackages());
    return converters.getPlugins().values().stream()
        .map(PluginType::getPluginClass)
        .filter(type -> !HiddenContent.isOfKnownMaker(type))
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
