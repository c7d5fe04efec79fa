package dev.sluice.jul;

import dev.sluice.Severity;
import dev.sluice.internal.bridge.ArgumentReader;
import dev.sluice.internal.bridge.Line;
import java.time.Instant;
import java.util.logging.Formatter;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;
import org.jspecify.annotations.Nullable;

/** A record is published on the thread that logged it. */
record JulLine(LogRecord record) implements Line {
  private static final Formatter MESSAGES = new SimpleFormatter();

  @Override
  public Severity severity() {
    int level = record.getLevel().intValue();
    if (level >= Level.WARNING.intValue()) {
      return level >= Level.SEVERE.intValue() ? Severity.ERROR : Severity.WARNING;
    }
    if (level >= Level.CONFIG.intValue()) {
      return Severity.INFO;
    }
    return level >= Level.FINE.intValue() ? Severity.DEBUG : Severity.TRACE;
  }

  @Override
  public @Nullable String loggerName() {
    return record.getLoggerName();
  }

  @Override
  public String threadName() {
    return Thread.currentThread().getName();
  }

  @Override
  public Instant timestamp() {
    return record.getInstant();
  }

  @Override
  public @Nullable String message(ArgumentReader arguments) {
    String message = MESSAGES.formatMessage(record);
    @Nullable Object[] shown = arguments.withoutSecrets(parameters(), message);
    if (shown == null) {
      return message;
    }
    LogRecord redacted = new LogRecord(record.getLevel(), record.getMessage());
    redacted.setResourceBundle(record.getResourceBundle());
    redacted.setParameters(shown);
    return MESSAGES.formatMessage(redacted);
  }

  @Override
  public @Nullable String template() {
    return record.getMessage();
  }

  @Override
  public @Nullable Object @Nullable [] parameters() {
    return record.getParameters();
  }

  @Override
  public @Nullable Throwable cause() {
    return record.getThrown();
  }

  @Override
  public @Nullable StackTraceElement caller() {
    String className = record.getSourceClassName();
    return className == null
        ? null
        : new StackTraceElement(className, String.valueOf(record.getSourceMethodName()), null, 0);
  }
}
