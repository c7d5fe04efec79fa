package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.Destination;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.vertx.VertxLogging;
import io.smallrye.mutiny.Uni;
import io.vertx.circuitbreaker.CircuitBreaker;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Verticle;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.client.WebClient;
import io.vertx.jdbcclient.JDBCConnectOptions;
import io.vertx.jdbcclient.JDBCPool;
import io.vertx.sqlclient.PoolOptions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import reactor.core.publisher.Sinks;

/**
 * Holds the manual's table of patterns against Vert.x. For each, one request makes whatever is
 * shared, and a later one logs from the pattern's callback.
 */
class VertxPatternsTest {
  /** Runs {@code done} from its callback. */
  private interface Pattern {
    void run(RoutingContext routing, Runnable done);
  }

  private final Vertx vertx = VertxService.vertx();
  private final LogRecorder recorder = new LogRecorder();
  private final LogClient client =
      LogClient.builder("t").environment(Map.of()).destination(recorder).build();
  private final ReactiveLogger log = client.logger("t");
  private final Map<String, Object> shared = new ConcurrentHashMap<>();
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();
  private final Map<String, Pattern> patterns = new LinkedHashMap<>();
  private final Router router = Router.router(vertx);
  private volatile LogContext latest;
  private int port;

  @BeforeEach
  void start() {
    VertxLogging.propagateOver(vertx.eventBus(), client);
    router.route("/ping").handler(RoutingContext::end);
    router.route().handler(VertxLogging.handler(client));
    port = VertxService.serve(vertx, router).port();
  }

  @AfterEach
  void stop() {
    VertxService.join(vertx.close());
    client.close();
  }

  private void addOwnWork() {
    patterns.put("A timer", (routing, done) -> vertx.setTimer(1, id -> done.run()));
    patterns.put(
        "`CompositeFuture`",
        (routing, done) -> Future.all(later(), later()).onComplete(all -> done.run()));
    patterns.put(
        "`executeBlocking`", (routing, done) -> vertx.executeBlocking(Executors.callable(done)));
    patterns.put(
        "A shared worker executor",
        (routing, done) ->
            lazily("executor", () -> vertx.createSharedWorkerExecutor("pool"))
                .executeBlocking(Executors.callable(done)));
    patterns.put(
        "A shared circuit breaker",
        (routing, done) ->
            lazily("breaker", () -> CircuitBreaker.create("breaker", vertx))
                .<Void>execute(promise -> later().onComplete(promise))
                .onComplete(result -> done.run()));
    patterns.put(
        "A shared web client",
        (routing, done) ->
            lazily("client", () -> WebClient.create(vertx))
                .get(port, "127.0.0.1", "/ping")
                .send()
                .onComplete(response -> done.run()));
    patterns.put(
        "A pooled SQL client",
        (routing, done) ->
            lazily(
                    "sql",
                    () ->
                        JDBCPool.pool(
                            vertx,
                            new JDBCConnectOptions().setJdbcUrl("jdbc:h2:mem:"),
                            new PoolOptions().setMaxSize(1)))
                .query("select 1")
                .execute()
                .onSuccess(rows -> done.run())
                .onFailure(routing::fail));
    patterns.put(
        "Mutiny, over a `Future`",
        (routing, done) ->
            Uni.createFrom()
                .completionStage(later().toCompletionStage())
                .subscribe()
                .with(item -> done.run()));
    patterns.put(
        "Mutiny, on a thread of its own",
        (routing, done) ->
            Uni.createFrom()
                .item(1)
                .emitOn(ForkJoinPool.commonPool())
                .subscribe()
                .with(item -> done.run()));
    patterns.put(
        "A `CompletionStage` on another thread",
        (routing, done) -> CompletableFuture.runAsync(done));
    patterns.put(
        "`Future.fromCompletionStage`, given the context",
        (routing, done) ->
            Future.fromCompletionStage(
                    CompletableFuture.runAsync(() -> {}), vertx.getOrCreateContext())
                .onComplete(result -> done.run()));
    patterns.put(
        "A consumer, with `propagateOver`",
        (routing, done) -> {
          lazily(
              "consumer",
              () -> vertx.eventBus().consumer("work", message -> waiting.remove().run()));
          waiting.add(done);
          vertx.eventBus().send("work", "");
        });
  }

  private void addWorkOfAnEarlierRequest() {
    patterns.put(
        "A cached `Future`",
        (routing, done) -> lazily("token", this::later).onComplete(token -> done.run()));
    patterns.put(
        "A periodic timer that an earlier request has started",
        (routing, done) -> {
          Queue<Runnable> jobs = lazily("jobs", ConcurrentLinkedQueue::new);
          jobs.add(done);
          lazily(
              "timer",
              () ->
                  vertx.setPeriodic(
                      5, id -> Stream.ofNullable(jobs.poll()).forEach(Runnable::run)));
        });
    patterns.put(
        "A cached `Future`, with `rejoin`",
        (routing, done) ->
            VertxLogging.rejoin(lazily("token", this::later)).onComplete(token -> done.run()));
  }

  @Test
  void eachPattern_hasItsOwnContextOrNone_asTheManualSays() throws IOException {
    addOwnWork();
    addWorkOfAnEarlierRequest();
    List<String> names = List.copyOf(patterns.keySet());
    router
        .get("/run/:n")
        .handler(
            routing -> {
              String name = names.get(Integer.parseInt(routing.pathParam("n")));
              latest = VertxLogging.context();
              patterns
                  .get(name)
                  .run(
                      routing,
                      () -> {
                        log.atInfo().log(name);
                        routing.end();
                      });
            });

    runAll(names.size(), "earlier");
    await().until(() -> WorkScope.isStale(latest));
    recorder.clear();
    runAll(names.size(), "own context");

    String manual = Files.readString(Path.of("../../../docs/requests.md"));
    assertThat(recorder.entries().stream().filter(entry -> entry.httpRequest() == null))
        .hasSize(names.size())
        .allSatisfy(
            entry ->
                assertThat(manual)
                    .contains(
                        "| "
                            + entry.message()
                            + " | "
                            + entry.labels().getOrDefault("request_id", "none").replace('-', ' ')
                            + " |"));
  }

  @Test
  void loadInFlight_runsInItsFirstRequest_unlessACureIsUsed() throws IOException {
    CompletableFuture<Void> gate = new CompletableFuture<>();
    AtomicInteger arrived = new AtomicInteger();
    router
        .get("/load")
        .handler(
            routing -> {
              String id = VertxLogging.context().requestId();
              Future<Void> load =
                  lazily(
                      "load", () -> Future.fromCompletionStage(gate, vertx.getOrCreateContext()));
              ReactiveLogger bound = VertxLogging.bind(log, routing);
              VertxLogging.update(context -> context.withLabel("user", id));
              load.onComplete(loaded -> log.atInfo().log("plain " + id));
              load.onComplete(loaded -> bound.atInfo().log("bound " + id));
              VertxLogging.rejoin(load).onComplete(loaded -> log.atInfo().log("rejoined " + id));
              arrived.incrementAndGet();
            });

    try (Wire first = new Wire(port);
        Wire second = new Wire(port)) {
      first.send(Wire.request("GET /load", "X-Request-Id: a"));
      await().until(() -> arrived.get() == 1);
      second.send(Wire.request("GET /load", "X-Request-Id: b"));
      await().until(() -> arrived.get() == 2);
      gate.complete(null);

      assertThat(
              Stream.of("plain b", "bound b", "rejoined b")
                  .map(message -> entry(message).labels().get("user")))
          .containsExactly("a", "b", "b");
    }
  }

  @Test
  void boundLogger_outlivesItsRequest() throws IOException {
    router
        .get("/keep")
        .handler(
            routing -> {
              latest = VertxLogging.context();
              shared.put("log", VertxLogging.bind(log, routing));
              routing.end();
            });
    get("/keep", "kept");
    await().until(() -> WorkScope.isStale(latest));

    ((ReactiveLogger) shared.get("log")).atInfo().log("late");

    assertThat(entry("late").labels()).containsEntry("request_id", "kept");
  }

  @Test
  void webSocketsFrames_haveTheContextOfItsHandshake() {
    router
        .get("/socket")
        .handler(
            routing ->
                routing
                    .request()
                    .toWebSocket()
                    .onSuccess(
                        socket -> socket.textMessageHandler(text -> log.atInfo().log(text))));

    for (String id : List.of("a", "b")) {
      HttpClient.newHttpClient()
          .newWebSocketBuilder()
          .header("X-Request-Id", id)
          .buildAsync(URI.create("ws://127.0.0.1:" + port + "/socket"), new WebSocket.Listener() {})
          .join()
          .sendText(id, true);

      assertThat(entry(id).labels()).containsEntry("request_id", id);
    }
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void virtualThreadVerticle_keepsItsContextAcrossAwait() throws IOException {
    Verticle verticle =
        new AbstractVerticle() {
          @Override
          public void start() {
            Router own = Router.router(vertx);
            own.route()
                .handler(VertxLogging.handler(client))
                .handler(
                    routing -> {
                      Future.await(lazily("token", () -> later()));
                      log.atInfo().log(routing.request().getHeader("X-Request-Id"));
                      routing.end();
                    });
            port =
                Future.await(vertx.createHttpServer().requestHandler(own).listen(0, "127.0.0.1"))
                    .actualPort();
          }
        };
    VertxService.join(
        vertx.deployVerticle(
            verticle, new DeploymentOptions().setThreadingModel(ThreadingModel.VIRTUAL_THREAD)));

    for (String id : List.of("a", "b")) {
      get("/", id);

      assertThat(entry(id).labels()).containsEntry("request_id", id);
    }
  }

  @Test
  void onAnEventLoop_closeDoesNotWait_andTheFutureDoes() {
    Sinks.Empty<Void> stored = Sinks.empty();
    LogClient slow =
        LogClient.builder("slow")
            .environment(Map.of())
            .shutdownTimeout(Duration.ofMinutes(10))
            .destination(Destination.of(batch -> stored.asMono()))
            .build();
    slow.logger("t").atInfo().log("pending");
    CompletableFuture<Future<Void>> returned = new CompletableFuture<>();

    vertx.runOnContext(
        loop -> {
          slow.close();
          returned.complete(VertxLogging.close(slow));
        });

    assertThat(returned.join().isComplete()).isFalse();
    stored.tryEmitEmpty();
    VertxService.join(returned.join());
    assertThat(slow.stats().delivered()).isOne();
  }

  private void runAll(int count, String id) throws IOException {
    for (int n = 0; n < count; n++) {
      get("/run/" + n, id.replace(' ', '-'));
    }
  }

  private void get(String path, String id) throws IOException {
    try (Wire wire = new Wire(port)) {
      assertThat(wire.get(path, "X-Request-Id: " + id).status()).as(path).isEqualTo(200);
    }
  }

  private EntryView entry(String message) {
    return recorder.awaitEntry(entry -> entry.message().equals(message), Rig.PATIENCE);
  }

  /**
   * Unlike {@link VertxService#after}, it belongs to its context, as the futures of Vert.x's
   * clients do.
   */
  private Future<Void> later() {
    return vertx.executeBlocking(() -> null, false);
  }

  @SuppressWarnings("unchecked")
  private <T> T lazily(String name, Supplier<T> maker) {
    return (T) shared.computeIfAbsent(name, absent -> maker.get());
  }
}
