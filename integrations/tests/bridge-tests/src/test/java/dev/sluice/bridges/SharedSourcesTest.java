package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.micrometer.ContextPropagation;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Publisher;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;

/**
 * Requests that share a source each log in their own context, by thread-local and by subscriber.
 */
class SharedSourcesTest {
  private final LogRecorder recorder = new LogRecorder();
  private final LogClient client =
      LogClient.builder("t").environment(Map.of()).destination(recorder).build();
  private final ReactiveLogger log = client.logger("t");

  @BeforeEach
  void propagate() {
    ContextPropagation.register();
    Hooks.enableAutomaticContextPropagation();
  }

  @AfterEach
  void stop() {
    Hooks.disableAutomaticContextPropagation();
    client.close();
  }

  static Stream<Named<Function<Mono<Integer>, Publisher<Integer>>>> ways() {
    return Stream.of(
        Named.of("cache", Mono::cache),
        Named.of("cache for a time", load -> load.cache(Duration.ofHours(1))),
        Named.of("cacheInvalidateIf", load -> load.cacheInvalidateIf(value -> false)),
        Named.of("cacheInvalidateWhen", load -> load.cacheInvalidateWhen(value -> Mono.never())),
        Named.of("share", Mono::share),
        Named.of("Flux.cache", load -> load.flux().cache()),
        Named.of("Flux.share", load -> load.flux().share()),
        Named.of("refCount", load -> load.flux().publish().refCount(1, Duration.ofHours(1))),
        Named.of("a sink", load -> load));
  }

  @ParameterizedTest
  @MethodSource("ways")
  void sharedLoad(Function<Mono<Integer>, Publisher<Integer>> sharing) {
    Sinks.One<Integer> load = Sinks.one();
    Publisher<Integer> shared = sharing.apply(load.asMono());

    Stream.of("a", "b").forEach(id -> request(id, shared).subscribe());
    load.tryEmitValue(1);

    assertOwnContexts(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sourceThatAnotherRequestConnects(boolean replays) {
    Flux<Integer> load = Flux.just(1).hide();
    ConnectableFlux<Integer> shared = replays ? load.replay() : load.publish();

    Stream.of("a", "b").forEach(id -> request(id, shared).subscribe());
    Mono.fromRunnable(shared::connect)
        .contextWrite(LogContext.update(context -> context.withRequestId("connector")))
        .subscribe();

    assertOwnContexts(4);
  }

  @Test
  void pooledConnection() {
    DisposableServer server =
        HttpServer.create()
            .host("127.0.0.1")
            .handle((in, out) -> out.sendString(Mono.just("x")))
            .bindNow();
    ConnectionProvider one =
        ConnectionProvider.builder("one").maxConnections(1).pendingAcquireMaxCount(100).build();
    Mono<String> call =
        HttpClient.create(one)
            .get()
            .uri("http://127.0.0.1:" + server.port())
            .responseSingle((head, body) -> body.asString());

    Flux.range(0, 20).flatMap(id -> request(String.valueOf(id), call)).blockLast();
    one.dispose();
    server.disposeNow();

    assertOwnContexts(40);
  }

  private Mono<Void> request(String id, Publisher<?> shared) {
    Flux<?> logged =
        shared instanceof Mono<?> mono
            ? mono.doOnNext(value -> log.atInfo().log(id)).flux()
            : Flux.from(shared).doOnNext(value -> log.atInfo().log(id));
    return logged
        .then(log.atInfo().write(id))
        .contextWrite(LogContext.update(context -> context.withRequestId(id)));
  }

  private void assertOwnContexts(int count) {
    assertThat(recorder.entries())
        .hasSize(count)
        .allMatch(entry -> entry.message().equals(entry.labels().get("request_id")));
  }
}
