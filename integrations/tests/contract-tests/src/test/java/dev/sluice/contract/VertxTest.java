package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import dev.sluice.ReactiveLogger;
import dev.sluice.testing.NoBlocking;
import dev.sluice.vertx.VertxLogging;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

@ExtendWith(NoBlocking.class)
class VertxTest {
  @RegisterExtension final Rig rig = new Rig();
  private final Vertx vertx = VertxService.vertx();

  @Test
  void reroute_keepsOneTraceAndOneEntry() throws Exception {
    start(
        (router, log) ->
            router
                .get("/old")
                .handler(
                    routing -> {
                      log.atInfo().log("moved");
                      routing.reroute("/orders/7");
                    }));

    Wire.Response response = rig.get("/old");

    assertThat(Rig.message(rig.request())).isEqualTo("GET /old 200");
    assertAllUnder(response, "moved", "before", "after");
  }

  @Test
  void subRouterAndFailureHandler_logInTheRequestsContext() throws Exception {
    start(
        (router, log) -> {
          Router inner = Router.router(vertx);
          inner.get("/items/:id").handler(routing -> routing.fail(409));
          router.route("/api/*").subRouter(inner);
          router
              .route()
              .failureHandler(
                  routing -> {
                    log.atInfo().log("handled");
                    routing.response().setStatusCode(routing.statusCode()).end();
                  });
        });

    assertAllUnder(rig.get("/api/items/3"), "handled");
    boolean tellsSubRouters =
        Stream.of(Route.class.getMethods())
            .anyMatch(method -> method.getName().equals("getSubRouter"));
    assertThat(Rig.field(rig.request(), "route").getStringValue())
        .isEqualTo(tellsSubRouters ? "/api/items/:id" : "");
  }

  @Test
  void eventBus_carriesTheContextToTheConsumerAndBack() throws Exception {
    DeliveryOptions shared = new DeliveryOptions().addHeader("own", "header");
    start(
        (router, log) -> {
          VertxLogging.propagateOver(vertx.eventBus(), rig.client);
          vertx
              .eventBus()
              .consumer(
                  "stock",
                  message -> {
                    log.atWarning().log("consumed " + message.body());
                    message.reply("ok");
                  });
          router
              .get("/ask")
              .handler(
                  routing ->
                      vertx
                          .eventBus()
                          .request("stock", "inside", shared)
                          .onSuccess(
                              reply -> {
                                log.atInfo().log("replied");
                                routing.end();
                              }));
        });

    assertAllUnder(rig.get("/ask"), "consumed inside", "replied");
    assertThat(rig.request().getSeverity().name()).isEqualTo("WARNING");

    VertxService.join(vertx.eventBus().request("stock", "outside", shared));
    assertThat(rig.children())
        .last()
        .matches(
            entry -> Rig.message(entry).equals("consumed outside") && entry.getTrace().isEmpty());
  }

  @Test
  void futuresAndMonos_keepTheContextAndTheCallersThread() throws Exception {
    List<Boolean> onCallersContext = new CopyOnWriteArrayList<>();
    start(
        (router, log) ->
            router
                .get("/mixed")
                .handler(
                    routing -> {
                      Context caller = Vertx.currentContext();
                      Mono<Void> plainVertx =
                          VertxLogging.toMono(
                              vertx,
                              () ->
                                  VertxService.after(1, vertx)
                                      .onSuccess(fired -> log.atInfo().log("timer")));
                      Future<Void> steps = Future.succeededFuture();
                      for (Mono<Void> step :
                          List.of(
                              Mono.delay(Duration.ofMillis(1)).then(log.atInfo().write("written")),
                              Mono.delay(Duration.ofMillis(1)).then(plainVertx),
                              log.atInfo().deliver("delivered"),
                              rig.client.flush())) {
                        steps =
                            steps
                                .compose(done -> VertxLogging.toFuture(step))
                                .map(
                                    done -> {
                                      onCallersContext.add(Vertx.currentContext() == caller);
                                      return null;
                                    });
                      }
                      steps.onSuccess(done -> routing.end());
                    }));

    assertAllUnder(rig.get("/mixed"), "written", "timer", "delivered");
    assertThat(onCallersContext).containsExactly(true, true, true, true);
  }

  @Test
  void serverStartedFromAHandlerThatHasLogged_sharesNoLabels() throws Exception {
    rig.start(
        parts -> {
          Router router = VertxService.router(vertx, parts);
          router
              .get("/label/:key")
              .handler(
                  routing -> {
                    VertxLogging.update(
                        context -> context.withLabel(routing.pathParam("key"), "set"));
                    Future.fromCompletionStage(parts.gate(), Vertx.currentContext())
                        .compose(
                            open ->
                                vertx.executeBlocking(
                                    () -> parts.log().time(routing.pathParam("key"), () -> "")))
                        .onSuccess(routing::end);
                    parts.log().atInfo().log("waiting");
                  });
          vertx
              .eventBus()
              .consumer(
                  "start",
                  message -> {
                    VertxLogging.update(context -> context.withLabel("starter", "set"));
                    parts.log().atInfo().log("starting");
                    vertx
                        .createHttpServer()
                        .requestHandler(router)
                        .listen(0, "127.0.0.1")
                        .onSuccess(server -> message.reply(server.actualPort()));
                  });
          return new Stack.Running(
              VertxService.join(vertx.eventBus().<Integer>request("start", "")).body(),
              () -> VertxService.join(vertx.close()));
        },
        settings -> settings);

    try (Wire one = rig.connect();
        Wire other = rig.connect()) {
      one.send(Wire.request("GET /label/a"));
      other.send(Wire.request("GET /label/b"));
      rig.emulator.awaitEntries(3, Rig.PATIENCE);
      rig.gate.complete(null);
      rig.requests(2);
    }

    assertThat(rig.children())
        .filteredOn(entry -> Rig.message(entry).length() == 1)
        .hasSize(2)
        .allSatisfy(
            entry ->
                assertThat(entry.getLabelsMap())
                    .containsOnlyKeys("request_id", Rig.message(entry)));
  }

  @Test
  void operators_keepTheContextOfTheirSubscription() throws Exception {
    Sinks.One<String> shared = Sinks.one();
    start(
        (router, log) -> {
          router
              .get("/wait")
              .handler(
                  routing -> {
                    shared
                        .asMono()
                        .transform(log.timed("timed"))
                        .transform(log.operation("job"))
                        .subscribe(routing::end);
                    rig.arrived.complete(null);
                  });
          router.get("/emit").handler(routing -> routing.end(shared.tryEmitValue("value").name()));
        });
    try (Wire waiting = rig.connect()) {
      waiting.send(Wire.request("GET /wait", "X-Request-Id: waiter"));
      rig.arrived.join();
      rig.get("/emit");
      waiting.receive();
    }

    assertThat(rig.children())
        .extracting(entry -> Rig.requestId(entry) + " " + Rig.message(entry))
        .containsExactly("waiter job started", "waiter timed", "waiter job ended");
  }

  @Test
  void timerOutsideARequest_getsNoContext() throws Exception {
    start((router, log) -> vertx.setPeriodic(1, id -> log.atInfo().log("tick")));
    for (int order = 0; order < 20; order++) {
      rig.get("/orders/" + order);
    }

    assertThat(rig.children())
        .filteredOn(entry -> Rig.message(entry).equals("tick"))
        .isNotEmpty()
        .allMatch(entry -> entry.getTrace().isEmpty() && entry.getLabelsCount() == 0);
  }

  private void start(BiConsumer<Router, ReactiveLogger> routes) {
    rig.start(
        parts -> {
          Router router = VertxService.router(vertx, parts);
          routes.accept(router, parts.log());
          return VertxService.serve(vertx, router);
        },
        settings -> settings);
  }

  private void assertAllUnder(Wire.Response response, String... messages) {
    LogEntry request = rig.request();
    assertThat(rig.children()).extracting(Rig::message).containsExactly(messages);
    assertThat(rig.children())
        .allSatisfy(
            child -> {
              assertThat(child.getTrace()).isEqualTo(request.getTrace());
              assertThat(Rig.requestId(child)).isEqualTo(response.header("x-request-id"));
            });
  }
}
