package dev.sluice.logback;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import dev.sluice.Severity;
import dev.sluice.internal.adapter.Arguments;
import dev.sluice.internal.adapter.Line;
import java.time.Instant;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.MessageFormatter;

record LogbackLine(ILoggingEvent event, Arguments arguments) implements Line {
  @Override
  public Severity severity() {
    return switch (event.getLevel().toInt()) {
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
  public @Nullable String message() {
    String message = event.getFormattedMessage();
    @Nullable Object[] shown = arguments.withoutSecrets(parameters(), message);
    return shown == null ? message : MessageFormatter.basicArrayFormat(template(), shown);
  }

  @Override
  public @Nullable String template() {
    return event.getMessage();
  }

  @Override
  public @Nullable Object @Nullable [] parameters() {
    return event.getArgumentArray();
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
    Map<String, String> mdc;
    try {
      mdc = event.getMDCPropertyMap();
    } catch (RuntimeException noAdapter) {
      return; // A LoggerContext that SLF4J did not make has no MDC.
    }
    mdc.forEach(action);
  }

  @Override
  public void forEachKeyValue(BiConsumer<String, @Nullable Object> action) {
    if (event.getKeyValuePairs() != null) {
      event.getKeyValuePairs().forEach(pair -> action.accept(pair.key, pair.value));
    }
    if (event.getThrowableProxy() != null && cause() == null) { // It came over a socket.
      action.accept(Line.STACK_TRACE, ThrowableProxyUtil.asString(event.getThrowableProxy()));
    }
  }
}
