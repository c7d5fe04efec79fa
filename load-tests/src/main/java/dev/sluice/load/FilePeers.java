package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import ch.qos.logback.core.spi.AppenderAttachable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.util.Unbox;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** The asynchronous file loggers. Neither has a flush, so each is watched until it is done. */
final class FilePeers {
  private static final Everyday KIND = Everyday.chosen();

  private FilePeers() {}

  /** Not a constant: making it starts SLF4J, which must be told its configuration first. */
  private static Map<String, String> context() {
    return Map.of(
        "trace_id",
        StandardEntry.TRACE.traceId(),
        "span_id",
        requireNonNull(StandardEntry.TRACE.spanId()),
        "tenant",
        "acme",
        "region",
        "eu");
  }

  static Path file() {
    return Path.of(requireNonNull(System.getProperty("file")));
  }

  /** GcpLayout has no place for fields, so they go in the message, which costs Log4j least. */
  static Side log4j() {
    System.setProperty(
        "log4j2.contextSelector", "org.apache.logging.log4j.core.async.AsyncLoggerContextSelector");
    System.setProperty("log4j2.configurationFile", "classpath:peer-log4j2.xml");
    System.setProperty("log4j2.enableThreadlocals", "true");
    ThreadContext.putAll(KIND == Everyday.SLF4J ? Map.of() : context());
    return new Side() {
      private final org.apache.logging.log4j.Logger log = LogManager.getLogger(StandardEntry.TOPIC);

      @Override
      public void log(int orderId) {
        switch (KIND) {
          case SLF4J -> log.info(Everyday.TEMPLATE, orderId, Everyday.customer(orderId));
          case EXCEPTION -> log.error(Everyday.FAILED, KIND.failure());
          default ->
              log.info(
                  "order accepted orderId={} customer={} currency={} total={} express={}",
                  Unbox.box(orderId),
                  "c-20931",
                  "EUR",
                  Unbox.box(129.95),
                  Unbox.box(true));
        }
      }

      @Override
      public void flush() {
        var ring =
            ((org.apache.logging.log4j.core.async.AsyncLoggerContext) LogManager.getContext(false))
                .createRingBufferAdmin();
        while (ring.getRemainingCapacity() < ring.getBufferSize()) {
          LockSupport.parkNanos(1_000_000);
        }
      }
    };
  }

  static Side logstash() {
    System.setProperty("logback.configurationFile", "peer-logstash.xml");
    org.slf4j.Logger log = LoggerFactory.getLogger(StandardEntry.TOPIC);
    MDC.setContextMap(KIND == Everyday.SLF4J ? Map.of() : context());
    AtomicLong written = new AtomicLong();
    AppenderAttachable<ILoggingEvent> async = asyncAppenderOf(log);
    Appender<ILoggingEvent> counter =
        new UnsynchronizedAppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            written.lazySet(written.get() + 1);
          }
        };
    counter.start();
    async.addAppender(counter);
    return new Side() {
      private long logged;

      @Override
      public void log(int orderId) {
        logged++;
        switch (KIND) {
          case SLF4J -> log.info(Everyday.TEMPLATE, orderId, Everyday.customer(orderId));
          case EXCEPTION -> log.error(Everyday.FAILED, KIND.failure());
          default ->
              log.atInfo()
                  .addKeyValue("orderId", orderId)
                  .addKeyValue("customer", "c-20931")
                  .addKeyValue("currency", "EUR")
                  .addKeyValue("total", 129.95)
                  .addKeyValue("express", true)
                  .log(StandardEntry.MESSAGE);
        }
      }

      @Override
      public void flush() throws IOException {
        while (written.get() < logged) {
          LockSupport.parkNanos(1_000_000);
        }
        ((OutputStreamAppender<?>) async.getAppender("FILE")).getOutputStream().flush();
      }
    };
  }

  @SuppressWarnings("unchecked")
  private static AppenderAttachable<ILoggingEvent> asyncAppenderOf(org.slf4j.Logger log) {
    return (AppenderAttachable<ILoggingEvent>)
        ((ch.qos.logback.classic.Logger) log).getAppender("ASYNC");
  }
}
