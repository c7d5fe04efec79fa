package dev.sluice.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.joran.JoranConfigurator;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.redact.Redactable;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.LogManager;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.message.StringMapMessage;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** The same lines through each framework, from its own configuration file, in a child JVM. */
enum Framework {
  LOGBACK {
    @Override
    void configure() throws Exception {
      var context = (ch.qos.logback.classic.LoggerContext) LoggerFactory.getILoggerFactory();
      context.reset();
      JoranConfigurator configurator = new JoranConfigurator();
      configurator.setContext(context);
      configurator.doConfigure(getClass().getResource("/bridge-logback.xml"));
      context.getStatusManager().getCopyOfStatusList().stream()
          .filter(status -> status.getLevel() > 0)
          .forEach(System.err::println);
      SLF4JBridgeHandler.removeHandlersForRootLogger();
      SLF4JBridgeHandler.install();
      java.util.logging.Logger.getLogger("").setLevel(Level.ALL);
    }

    @Override
    void info(String logger, String message, Object... arguments) {
      LoggerFactory.getLogger(logger).info(message, arguments);
    }

    @Override
    void logTheRest() {
      org.slf4j.Logger log = LoggerFactory.getLogger(TOPIC);
      log.trace("finest");
      log.error(null, new IllegalStateException());
      MDC.put("tenant", "acme");
      MDC.put("user", "ann");
      log.atWarn()
          .addKeyValue("orderId", "7")
          .addKeyValue("none", (Object) null)
          .addKeyValue("context", CONTEXT)
          .log("structured");
      MDC.clear();
    }
  },
  LOG4J2 {
    private org.apache.logging.log4j.core.LoggerContext context;

    @Override
    void configure() throws Exception {
      if (context == null) {
        context =
            new org.apache.logging.log4j.core.LoggerContext(
                "test", null, getClass().getResource("/bridge-log4j2.xml").toURI());
        context.start();
      } else {
        context.reconfigure();
      }
    }

    @Override
    void info(String logger, String message, Object... arguments) {
      context.getLogger(logger).info(message, arguments);
    }

    @Override
    void logTheRest() {
      org.apache.logging.log4j.Logger log = context.getLogger(TOPIC);
      log.trace("finest");
      log.error((String) null, new IllegalStateException());
      ThreadContext.putAll(Map.of("tenant", "acme", "user", "ann"));
      log.warn(
          new StringMapMessage()
              .with("message", "structured")
              .with("orderId", "7")
              .with("context", (Object) CONTEXT));
      ThreadContext.clearAll();
    }
  },
  JUL {
    @Override
    void configure() throws Exception {
      ((ch.qos.logback.classic.LoggerContext) LoggerFactory.getILoggerFactory()).reset();
      LogManager.getLogManager()
          .readConfiguration(getClass().getResourceAsStream("/bridge-jul.properties"));
    }

    @Override
    void info(String logger, String message, Object... arguments) {
      java.util.logging.Logger.getLogger(logger)
          .log(Level.INFO, message.replace("{}", "{0}"), arguments);
    }

    @Override
    void logTheRest() {
      java.util.logging.Logger log = java.util.logging.Logger.getLogger(TOPIC);
      log.finest("finest");
      log.log(Level.SEVERE, null, new IllegalStateException());
    }
  };

  static final String TOPIC = "com.example.Orders";
  static final LogContext CONTEXT =
      LogContext.empty().withTrace(TraceContext.of(Entries.TRACE, null, true));

  /** A library's argument that only happens to be a supplier. */
  private record Token() implements Supplier<String> {
    @Override
    public String get() {
      return "secret";
    }
  }

  abstract void configure() throws Exception;

  abstract void info(String logger, String message, Object... arguments);

  abstract void logTheRest();

  /** Takes a framework's name, and then commands, each of which it answers. */
  public static void main(String[] arguments) throws Exception {
    Framework framework = valueOf(arguments[0]);
    java.io.BufferedReader commands =
        new java.io.BufferedReader(new java.io.InputStreamReader(System.in, UTF_8));
    for (String command;
        !(command = commands.readLine()).equals("exit");
        System.out.println("done")) {
      switch (command) {
        case "configure" -> framework.configure();
        case "lines" -> {
          framework.info(TOPIC, "order {} accepted", 7);
          framework.info(TOPIC, "vetoed");
          framework.info(TOPIC, "paid with {}", List.of((Redactable) () -> "a card"));
          framework.info(TOPIC, "signed by {}", new Token());
          framework.info(TOPIC, "with context", CONTEXT);
          framework.info("io.grpc.netty.Own", "the application's gRPC");
          framework.logTheRest();
        }
        default -> framework.info(TOPIC, command);
      }
    }
    System.out.println("bye");
  }
}
