package dev.sluice.load;

import com.google.cloud.logging.LogEntry;
import com.google.cloud.logging.Logging;
import com.google.cloud.logging.LoggingOptions;
import com.google.cloud.logging.MonitoredResourceUtil;
import com.google.cloud.logging.ResourceTypeEnvironmentGetter;
import com.google.cloud.logging.logback.LoggingAppender;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Google's client, and for SLF4J its appender. The client takes only maps, so it is given those.
 */
final class GoogleSide implements Side {
  private static final Everyday KIND = Everyday.chosen();

  private final Logger slf4j = LogbackLoggers.measured();
  private final LoggingOptions options = Clients.googleOptions();
  private final Logging logging = options.getService();

  GoogleSide() {
    if (KIND == Everyday.SLF4J || KIND == Everyday.MIX) {
      attachAppender();
    }
  }

  @Override
  public void log(int id) {
    Everyday kind = KIND.of(id);
    if (kind == Everyday.SLF4J) {
      slf4j.info(Everyday.TEMPLATE, id, Everyday.customer(id));
    } else {
      logging.write(
          List.of(kind == Everyday.STANDARD ? StandardEntry.forGoogle(id) : entry(kind, id)));
    }
  }

  /** The appender shares this client, since the options keep theirs. */
  @Override
  public void flush() {
    logging.flush();
  }

  private static LogEntry entry(Everyday kind, int id) {
    Map<String, ?> fields =
        switch (kind) {
          case RECORD ->
              Map.of("message", StandardEntry.MESSAGE, "order", asMap(Everyday.order(id)));
          case EXCEPTION, NEW_EXCEPTION ->
              Map.of("message", Everyday.FAILED, "stack_trace", printed(kind.failure()));
          default ->
              Map.of(
                  "message",
                  "order " + id + " accepted for " + Everyday.customer(id),
                  "orderId",
                  id,
                  "customer",
                  Everyday.customer(id),
                  "currency",
                  Everyday.currency(id),
                  "total",
                  Everyday.total(id),
                  "express",
                  id % 2 == 0);
        };
    return StandardEntry.forGoogle(fields, Everyday.context(id));
  }

  private static Map<String, ?> asMap(Everyday.Order order) {
    List<?> items =
        order.items().stream()
            .map(item -> Map.of("sku", item.sku(), "quantity", item.quantity()))
            .toList();
    return Map.of(
        "id",
        order.id(),
        "customer",
        order.customer(),
        "placedAt",
        order.placedAt().toString(),
        "items",
        items);
  }

  private static String printed(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  private void attachAppender() {
    NoMetadata.install();
    LoggingAppender appender =
        new LoggingAppender() {
          @Override
          protected LoggingOptions getLoggingOptions() {
            return options;
          }
        };
    appender.setLog(Clients.LOG);
    appender.setAutoPopulateMetadata(false);
    LogbackLoggers.attach(appender);
  }

  /**
   * The appender would ask the real metadata server where it runs, and no setting redirects that.
   */
  private static final class NoMetadata implements ResourceTypeEnvironmentGetter {
    static void install() {
      try {
        Method setter =
            MonitoredResourceUtil.class.getDeclaredMethod(
                "setEnvironmentGetter", ResourceTypeEnvironmentGetter.class);
        setter.setAccessible(true);
        setter.invoke(null, new NoMetadata());
      } catch (ReflectiveOperationException changed) {
        throw new LinkageError("This version of the appender cannot be kept on loopback", changed);
      }
    }

    @Override
    public @Nullable String getEnv(String name) {
      return null;
    }

    @Override
    public @Nullable String getAttribute(String name) {
      return null;
    }
  }
}
