package dev.sluice.log4j2;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.Severity;
import dev.sluice.internal.adapter.Arguments;
import dev.sluice.internal.adapter.Line;
import java.time.Instant;
import java.util.function.BiConsumer;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.message.MapMessage;
import org.apache.logging.log4j.message.StructuredDataMessage;
import org.jspecify.annotations.Nullable;

/** A map message's pairs become fields, and its key {@code message} the message. */
record Log4jLine(LogEvent event) implements Line {
  private static final String MESSAGE = "message";

  @Override
  public Severity severity() {
    return switch (event.getLevel().getStandardLevel()) {
      case OFF, FATAL -> Severity.CRITICAL;
      case ERROR -> Severity.ERROR;
      case WARN -> Severity.WARNING;
      case INFO -> Severity.INFO;
      case DEBUG -> Severity.DEBUG;
      case TRACE, ALL -> Severity.TRACE;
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
    return Instant.ofEpochSecond(
        event.getInstant().getEpochSecond(), event.getInstant().getNanoOfSecond());
  }

  @Override
  public @Nullable String message() {
    String template = templateWithSecrets();
    if (template != null) {
      return template;
    }
    if (event.getMessage() instanceof StructuredDataMessage structured) {
      return structured.getFormat();
    }
    return event.getMessage() instanceof MapMessage<?, ?> map
        ? requireNonNullElse(map.get(MESSAGE), "")
        : event.getMessage().getFormattedMessage();
  }

  @Override
  public @Nullable Object @Nullable [] arguments() {
    return event.getMessage().getParameters();
  }

  @Override
  public @Nullable Object @Nullable [] placeholderValues() {
    return templateWithSecrets() != null ? arguments() : null;
  }

  /** Returns the template if Sluice must fill it. A reused event hides its message's class. */
  @SuppressWarnings("deprecation")
  private @Nullable String templateWithSecrets() {
    @Nullable Object[] arguments = arguments();
    if (event.getMessage() instanceof MapMessage<?, ?>
        || arguments == null
        || !Arguments.mayHideSecrets(arguments)) {
      return null;
    }
    String format = event.getMessage().getFormat();
    boolean bareObject =
        arguments.length == 1
            && event.getMessage().getFormattedMessage().equals(String.valueOf(arguments[0]));
    return bareObject ? "{}" : format != null && format.contains("{}") ? format : null;
  }

  @Override
  public @Nullable Throwable cause() {
    return event.getThrown();
  }

  @Override
  public @Nullable StackTraceElement caller() {
    return event.getSource();
  }

  @Override
  public void forEachMdcValue(BiConsumer<String, @Nullable Object> action) {
    event.getContextData().forEach(action::accept);
  }

  @Override
  public void forEachKeyValue(BiConsumer<String, @Nullable Object> action) {
    if (event.getMessage() instanceof MapMessage<?, ?> map) {
      map.forEach(
          (key, value) -> {
            if (!MESSAGE.equals(key) || map instanceof StructuredDataMessage) {
              action.accept(key, value);
            }
          });
    }
  }
}
