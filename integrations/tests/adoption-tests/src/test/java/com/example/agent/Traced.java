package com.example.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.LoggerContext;
import dev.sluice.LogClient;
import dev.sluice.context.TraceContext;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.vertx.VertxLogging;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.net.Socket;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** A Vert.x service without any jar of OpenTelemetry's. It serves one request, and exits. */
public final class Traced {
  private Traced() {}

  public static void main(String[] arguments) throws Exception {
    LogClient client = LogClient.builder("stock").build();
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    SluiceAppender appender = new SluiceAppender(client);
    appender.setContext(logback);
    appender.start();
    logback.getLogger("stock").addAppender(appender);

    Vertx vertx = Vertx.vertx();
    Router router = Router.router(vertx);
    router.route().handler(VertxLogging.handler(client));
    router
        .get("/stock")
        .handler(
            routing -> {
              LoggerFactory.getLogger("stock").info("bridged");
              client.logger("stock").atInfo().log("own");
              routing.end();
            });
    int port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();
    try (Socket socket = new Socket("127.0.0.1", port)) {
      socket.getOutputStream().write("GET /stock HTTP/1.0\r\n\r\n".getBytes(UTF_8));
      socket.getInputStream().readAllBytes();
    }
    vertx.close().await();
    client.close();

    // As on Cloud Run, where a client asks the metadata server for the project.
    try (LogClient other =
        LogClient.builder("other").environment(Map.of("K_SERVICE", "stock")).build()) {
      other.logger("stock").atInfo().trace(TraceContext.random()).deliver("done").block();
    }
  }
}
