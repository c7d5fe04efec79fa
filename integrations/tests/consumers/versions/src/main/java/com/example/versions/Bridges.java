package com.example.versions;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import dev.sluice.LogClient;
import dev.sluice.jul.SluiceHandler;
import dev.sluice.micrometer.SluiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import org.apache.logging.log4j.LogManager;
import org.slf4j.LoggerFactory;

/** Sends a record and one line from each framework, and prints how many Micrometer saw arrive. */
public final class Bridges {
  public record Basket(int items, Instant packed) {}

  private Bridges() {}

  public static void main(String[] arguments) {
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    logback.getLogger("ROOT").setLevel(Level.WARN);
    SimpleMeterRegistry meters = new SimpleMeterRegistry();
    try (LogClient client = LogClient.fromEnvironment("orders")) {
      new SluiceMetrics(client).bindTo(meters);
      client.logger("own").atInfo().field("basket", new Basket(3, Instant.EPOCH)).log("packed");

      var forLogback = new dev.sluice.logback.SluiceAppender(client);
      forLogback.setContext(logback);
      forLogback.start();
      logback.getLogger("logback").addAppender(forLogback);
      logback.getLogger("logback").atWarn().addKeyValue("id", 7).log("from {}", "Logback");

      var forLog4j = new dev.sluice.log4j2.SluiceAppender("sluice", client);
      forLog4j.start();
      var log4j = (org.apache.logging.log4j.core.Logger) LogManager.getLogger("log4j");
      log4j.addAppender(forLog4j);
      log4j.error("from {}", "Log4j");

      java.util.logging.Logger jul = java.util.logging.Logger.getLogger("jul");
      jul.addHandler(new SluiceHandler(client));
      jul.info("from JUL");

      client.flush().block();
      double delivered = meters.get("sluice.entries.delivered").functionCounter().count();
      System.out.println("delivered " + (int) delivered);
    }
  }
}
