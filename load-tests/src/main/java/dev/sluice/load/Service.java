package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import com.google.cloud.logging.HttpRequest;
import com.google.cloud.logging.Logging;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.http.RequestLogging;
import dev.sluice.micrometer.ContextPropagation;
import dev.sluice.reactornetty.ReactorNettyLogging;
import dev.sluice.vertx.VertxLogging;
import dev.sluice.webflux.WebFluxLogging;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.DelegatingWebFluxConfiguration;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;

/**
 * The samples' service in its own JVM: it waits 5 ms as for a database, and logs three standard
 * entries and the request. Its arguments are the stack, and off, sluice, sluice-propagating or
 * google.
 */
@RestController
public final class Service {
  static final String BOOT = "Spring Boot";
  static final String HOST = "127.0.0.1";
  private static final Duration LOOKUP = Duration.ofMillis(5);

  private final @Nullable LogClient client;
  private final @Nullable ReactiveLogger log;
  private final @Nullable Logging google;

  Service(@Nullable LogClient client, @Nullable Logging google) {
    this.client = client;
    this.log = client == null ? null : client.logger(StandardEntry.TOPIC);
    this.google = google;
  }

  public static void main(String[] arguments) {
    String logging = arguments[1];
    if (arguments[0].equals(BOOT)) {
      BootApplication.start(!logging.equals("off"));
      return;
    }
    if (logging.endsWith("propagating")) {
      ContextPropagation.register();
      Hooks.enableAutomaticContextPropagation();
    }
    Service service =
        new Service(
            logging.startsWith("sluice") ? Clients.sluice().build() : null,
            logging.equals("google") ? Clients.googleOptions().getService() : null);
    System.out.println(
        switch (arguments[0]) {
          case "Vert.x" -> service.vertx();
          case "WebFlux" -> service.webFlux();
          default -> service.reactorNetty();
        });
    service.serveCommands();
  }

  void serveCommands() {
    Commands.serve(
        words ->
            switch (words.get(0)) {
              case "heap" -> Cost.liveMebibytes();
              case "cpu" -> Cost.processCpuNanos();
              case "compiler" -> ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
              default -> flush();
            });
  }

  @GetMapping("/orders/{id}")
  Mono<String> find(@PathVariable("id") String id) {
    int order = Integer.parseInt(id);
    Mono<?> lookup = Mono.delay(LOOKUP);
    if (log != null) {
      lookup = write(log, order).then(lookup).then(write(log, order)).then(write(log, order));
    } else if (google != null) {
      log(order);
      lookup = lookup.doOnNext(found -> logTheRest(order));
    }
    return lookup.thenReturn("order " + id);
  }

  private int reactorNetty() {
    HttpServer server =
        HttpServer.create()
            .host(HOST)
            .route(
                routes ->
                    routes.get(
                        "/orders/{id}",
                        (request, response) ->
                            response.sendString(find(requireNonNull(request.param("id"))))));
    return (client == null ? server : ReactorNettyLogging.wrap(server, client)).bindNow().port();
  }

  private int webFlux() {
    AnnotationConfigApplicationContext beans = new AnnotationConfigApplicationContext();
    beans.register(DelegatingWebFluxConfiguration.class);
    beans.registerBean(Service.class, () -> this);
    beans.refresh();
    WebHttpHandlerBuilder handler = WebHttpHandlerBuilder.applicationContext(beans);
    if (client != null) {
      RequestLogging logging = RequestLogging.of(client);
      handler
          .filter(WebFluxLogging.filter(logging))
          .httpHandlerDecorator(WebFluxLogging.decorator(logging));
    }
    return HttpServer.create()
        .host(HOST)
        .handle(new ReactorHttpHandlerAdapter(handler.build()))
        .bindNow()
        .port();
  }

  private int vertx() {
    Vertx vertx = Vertx.vertx();
    Router router = Router.router(vertx);
    if (client != null) {
      router.route().handler(VertxLogging.handler(client));
    }
    router
        .get("/orders/:id")
        .handler(
            routing -> {
              int order = Integer.parseInt(routing.pathParam("id"));
              log(order);
              vertx.setTimer(
                  LOOKUP.toMillis(),
                  timer -> {
                    logTheRest(order);
                    routing.end("order " + order);
                  });
            });
    return vertx.createHttpServer().requestHandler(router).listen(0, HOST).await().actualPort();
  }

  private static Mono<Void> write(ReactiveLogger log, int order) {
    return StandardEntry.fill(log.atInfo(), order).write(StandardEntry.MESSAGE);
  }

  private void log(int order) {
    if (log != null) {
      StandardEntry.fill(log.atInfo(), order).log(StandardEntry.MESSAGE);
    } else if (google != null) {
      google.write(List.of(StandardEntry.forGoogle(order)));
    }
  }

  /** Google's client has no request context here, so it gets a fixed one for free. */
  private void logTheRest(int order) {
    log(order);
    log(order);
    if (google != null) {
      HttpRequest request =
          HttpRequest.newBuilder()
              .setRequestMethod(HttpRequest.RequestMethod.GET)
              .setRequestUrl("http://" + HOST + "/orders/" + order)
              .setStatus(200)
              .setRemoteIp(HOST)
              .setServerIp(HOST)
              .setLatencyDuration(LOOKUP)
              .build();
      google.write(List.of(StandardEntry.requestForGoogle(request)));
    }
  }

  /** Returns how many entries were dropped or failed so far. */
  private long flush() {
    if (google != null) {
      google.flush();
    }
    if (client == null) {
      return 0;
    }
    client.flush().block();
    return client.stats().dropped() + client.stats().failed();
  }
}
