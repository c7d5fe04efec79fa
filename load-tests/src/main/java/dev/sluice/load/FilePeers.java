package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.util.Unbox;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** The asynchronous file loggers. Neither has a flush: one is watched, and one is restarted. */
final class FilePeers {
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
    ThreadContext.putAll(context());
    return new Side() {
      private final org.apache.logging.log4j.Logger log = LogManager.getLogger(StandardEntry.TOPIC);

      @Override
      public void log(int orderId) {
        log.info(
            "order accepted orderId={} customer={} currency={} total={} express={}",
            Unbox.box(orderId),
            "c-20931",
            "EUR",
            Unbox.box(129.95),
            Unbox.box(true));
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
    MDC.setContextMap(context());
    return new Side() {
      @Override
      public void log(int orderId) {
        log.atInfo()
            .addKeyValue("orderId", orderId)
            .addKeyValue("customer", "c-20931")
            .addKeyValue("currency", "EUR")
            .addKeyValue("total", 129.95)
            .addKeyValue("express", true)
            .log(StandardEntry.MESSAGE);
      }

      @Override
      public void flush() {
        var appender = ((ch.qos.logback.classic.Logger) log).getAppender("ASYNC");
        appender.stop();
        appender.start();
      }
    };
  }
}
