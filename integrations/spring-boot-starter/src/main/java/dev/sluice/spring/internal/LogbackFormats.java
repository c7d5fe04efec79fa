package dev.sluice.spring.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Context;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.Encoder;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.pattern.PatternLayoutBase;
import ch.qos.logback.core.spi.AppenderAttachable;
import dev.sluice.internal.bridge.Exclusions;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Reads what the encoder of a Logback appender hides. */
final class LogbackFormats {
  /** Where Logback keeps conversion rules: as class names, and from 1.5.13 as suppliers. */
  private static final List<String> RULES =
      List.of("PATTERN_RULE_REGISTRY", "PATTERN_RULE_REGISTRY_FOR_SUPPLIERS");

  private LogbackFormats() {}

  static HiddenContent hiddenBy(
      Appender<?> appender, Context logback, StructuredLogging structured) {
    boolean seesEachLine =
        appender instanceof ConsoleAppender || appender instanceof AppenderAttachable;
    if (seesEachLine && !HiddenContent.isOfKnownMaker(appender.getClass())) {
      return HiddenContent.by(appender.getClass().getName());
    }
    Object format = appender instanceof OutputStreamAppender<?> stream ? stream.getEncoder() : null;
    if (format instanceof LayoutWrappingEncoder<?> wrapper
        && HiddenContent.isOfKnownMaker(format.getClass())) {
      format = wrapper.getLayout();
    }
    if (format == null) {
      return HiddenContent.NOTHING;
    } else if (format.getClass().getName().startsWith("net.logstash.logback.")) {
      return ofLogstash(format, logback);
    } else if (format instanceof PatternLayoutBase<?> layout
        && HiddenContent.isOfKnownMaker(format.getClass())) {
      return HiddenContent.ofPattern(layout.getPattern(), ownWordsIn(logback));
    }
    Object encoder = format;
    return HiddenContent.ofFormat(format, structured, () -> sampleOf(encoder, logback));
  }

  @SuppressWarnings("unchecked")
  private static String sampleOf(Object encoder, Context logback) {
    LoggingEvent line = new LoggingEvent(); // Any other constructor would call back here.
    line.setLoggerContext((LoggerContext) logback);
    line.setLoggerName("");
    line.setLevel(Level.INFO);
    line.setMessage("sample");
    line.setInstant(Instant.now());
    return new String(((Encoder<ILoggingEvent>) encoder).encode(line), UTF_8);
  }

  private static Set<String> ownWordsIn(Context logback) {
    Set<String> words = new HashSet<>();
    for (String registry : RULES) {
      if (logback.getObject(registry) instanceof Map<?, ?> rules) {
        rules.forEach(
            (word, rule) -> {
              Object converter = rule instanceof Supplier<?> maker ? maker.get() : rule;
              if (converter != null
                  && !HiddenContent.isOfKnownMaker(
                      converter instanceof String name ? name : converter.getClass().getName())) {
                words.add(word.toString());
              }
            });
      }
    }
    return words;
  }

  /** Through its public getters, since the library need not be there. */
  private static HiddenContent ofLogstash(Object format, Context logback) {
    HiddenContent hidden =
        decorates(get(format, "getJsonGeneratorDecorator"))
            ? HiddenContent.by("a decorator, such as MaskingJsonGeneratorDecorator")
            : HiddenContent.NOTHING;
    if (Boolean.FALSE.equals(get(format, "isIncludeMdc"))) {
      hidden = hidden.and(new HiddenContent(null, new Exclusions(key -> true, Set.of())));
    }
    for (String setting : List.of("IncludeStructuredArguments", "IncludeKeyValuePairs")) {
      if (Boolean.FALSE.equals(get(format, "is" + setting))) {
        hidden = hidden.and(HiddenContent.by(StringUtils.uncapitalize(setting) + "=false"));
      }
    }
    return hidden.and(ofProviders(format, logback));
  }

  private static HiddenContent ofProviders(Object owner, Context logback) {
    return listOf(get(get(owner, "getProviders"), "getProviders")).stream()
        .map(provider -> ofProvider(provider, logback).and(ofProviders(provider, logback)))
        .reduce(HiddenContent.NOTHING, HiddenContent::and);
  }

  private static HiddenContent ofProvider(Object provider, Context logback) {
    Object printer = get(provider, "getThrowableConverter");
    if (replacesAProvider(provider.getClass())) {
      return HiddenContent.by(provider.getClass().getName());
    } else if (printer != null && !HiddenContent.isOfKnownMaker(printer.getClass())) {
      return HiddenContent.by(printer.getClass().getName());
    } else if (!listOf(get(provider, "getIncludeKeyNames")).isEmpty()) {
      return HiddenContent.by("includeKeyValueKeyName");
    } else if (get(provider, "getPattern") instanceof String pattern) {
      return HiddenContent.ofPattern(pattern, ownWordsIn(logback));
    }
    List<?> included = listOf(get(provider, "getIncludeMdcKeyNames"));
    List<?> excluded = listOf(get(provider, "getExcludeMdcKeyNames"));
    return new HiddenContent(
        null,
        new Exclusions(
            key -> excluded.contains(key) || !(included.isEmpty() || included.contains(key)),
            listOf(get(provider, "getExcludeKeyNames")).stream()
                .map(String::valueOf)
                .collect(toSet())));
  }

  /** One that is written from scratch only adds fields. */
  private static boolean replacesAProvider(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return !HiddenContent.isOfKnownMaker(type)
        && HiddenContent.isOfKnownMaker(parent)
        && !Modifier.isAbstract(parent.getModifiers());
  }

  /** It does not list its parts. With none, it gives back whatever it gets. */
  private static boolean decorates(@Nullable Object decorator) {
    Method decorate =
        decorator == null
            ? null
            : ReflectionUtils.findMethod(decorator.getClass(), "decorate", (Class<?>[]) null);
    try {
      return decorate != null && decorate.invoke(decorator, (Object) null) != null;
    } catch (ReflectiveOperationException usedTheGenerator) {
      return true;
    }
  }

  private static List<?> listOf(@Nullable Object value) {
    return value instanceof List<?> list ? list : List.of();
  }

  private static @Nullable Object get(@Nullable Object owner, String getter) {
    try {
      return owner == null ? null : owner.getClass().getMethod(getter).invoke(owner);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
