package dev.sluice.logback.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.sluice.Severity;
import dev.sluice.internal.bridge.ArgumentReader;
import dev.sluice.internal.bridge.Line;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.helpers.MessageFormatter;

/** A line of SLF4J's. */
public record LogbackLine(ILoggingEvent event) implements Line {
  @Override
  public Severity severity() {
    return severityOf(event.getLevel());
  }

  public static Severity severityOf(Level level) {
    return switch (level.toInt()) {
      case Level.ERROR_INT -> Severity.ERROR;
      case Level.WARN_INT -> Severity.WARNING;
      case Level.INFO_INT -> Severity.INFO;
      case Level.DEBUG_INT -> Severity.DEBUG;
      default -> Severity.TRACE;
    };
  }

  @Override
  public @Nullable String loggerName() {
    return event.getLoggerName();
  }

  @Override
  public String threadName() {
    return event.getThreadName();
  }

  @Override
  public Instant timestamp() {
    return event.getInstant();
  }

  @Override
  public @Nullable String message(ArgumentReader arguments) {
    String message = event.getFormattedMessage();
    @Nullable Object[] shown = arguments.withoutSecrets(parameters(), message);
    return shown == null ? message : MessageFormatter.basicArrayFormat(template(), shown);
  }

  /** Another class of event may mask what its template shows. */
  @Override
  public @Nullable String template() {
    return event.getClass() == LoggingEvent.class ? event.getMessage() : null;
  }

  @Override
  public @Nullable Object @Nullable [] parameters() {
    return event.getArgumentArray();
  }

  /** Another class of event may format in its own way, as one that masks does. */
  @Override
  public Object @Nullable [] scalarsForTemplate() {
    Object[] given = event.getClass() == LoggingEvent.class ? event.getArgumentArray() : null;
    return given != null && event.getMessage() != null && ArgumentReader.areScalars(given)
        ? given
        : null;
  }

  @Override
  public boolean mayHaveKeys() {
    return !mdc().isEmpty()
        || event.getKeyValuePairs() != null
        || event.getThrowableProxy() != null
        || event.getMarkerList() != null
        || (event.getArgumentArray() != null && scalarsForTemplate() == null);
  }

  @Override
  public @Nullable Throwable cause() {
    return event.getThrowableProxy() instanceof ThrowableProxy proxy ? proxy.getThrowable() : null;
  }

  @Override
  public @Nullable StackTraceElement caller() {
    StackTraceElement[] frames = event.getCallerData();
    return frames == null || frames.length == 0 ? null : frames[0];
  }

  @Override
  public void forEachMdcValue(BiConsumer<String, @Nullable Object> action) {
    mdc().forEach(action);
  }

  @Override
  public void forEachKeyValue(
      ArgumentReader arguments, BiConsumer<String, @Nullable Object> action) {
    allMarkers().forEach(marker -> arguments.forEachField(marker, action));
    Object[] given = event.getArgumentArray();
    for (int i = 0; given != null && i < given.length; i++) {
      arguments.forEachField(given[i], action);
    }
    if (event.getKeyValuePairs() != null) {
      event.getKeyValuePairs().forEach(pair -> action.accept(pair.key, pair.value));
    }
    if (event.getThrowableProxy() != null && cause() == null) { // It came over a socket.
      action.accept(Line.STACK_TRACE, ThrowableProxyUtil.asString(event.getThrowableProxy()));
    }
  }

  @Override
  public Collection<String> markers() {
    if (event.getMarkerList() == null) {
      return List.of();
    }
    return allMarkers().stream()
        .filter(marker -> !ArgumentReader.carriesFields(marker))
        .map(Marker::getName)
        .distinct()
        .toList();
  }

  private List<Marker> allMarkers() {
    if (event.getMarkerList() == null) {
      return List.of();
    }
    List<Marker> all = new ArrayList<>();
    event.getMarkerList().forEach(marker -> add(marker, all));
    return all;
  }

  private Map<String, String> mdc() {
    try {
      return event.getMDCPropertyMap();
    } catch (RuntimeException noAdapter) {
      return Map.of(); // A LoggerContext that SLF4J did not make has no MDC.
    }
  }

  /** By identity, since markers that carry different fields have one name. */
  @SuppressWarnings({"deprecation", "ReferenceEquality"}) // Applications still nest markers.
  private static void add(@Nullable Marker marker, List<Marker> all) {
    if (marker != null && all.stream().noneMatch(known -> known == marker)) {
      all.add(marker);
      marker.iterator().forEachRemaining(referred -> add(referred, all));
    }
  }
}
