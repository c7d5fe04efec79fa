package dev.sluice.contract;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.http.RequestLogging;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The same service on each framework, with one event loop where it has any.
 *
 * <ul>
 *   <li>{@code /orders/{id}} logs "before" and, after a delay on another thread, "after".
 *   <li>{@code /log/{severities}/{status}} logs one entry for each severity in a dotted list.
 *   <li>{@code /throw} and {@code /error} fail at once and later; {@code /invalid} is mapped to
 *       422.
 *   <li>{@code /slow} and {@code /stream} wait for the gate, before and after the first bytes.
 *   <li>{@code /echo} returns the body, {@code /socket} each frame.
 *   <li>{@code /grpc/{code}} ends with that status as a trailer; {@code /large} compresses well.
 *   <li>{@code /call/{port}} returns what that port answers.
 * </ul>
 */
enum Stack {
  REACTOR_NETTY(ReactorNettyService::start),
  WEBFLUX(WebFluxService::start),
  VERTX(VertxService::start),
  TOMCAT(Containers::tomcat),
  JETTY(Containers::jetty);

  /** What a service is given. It completes {@code arrived} when it starts to wait for the gate. */
  record Parts(
      LogClient client,
      RequestLogging logging,
      ReactiveLogger log,
      CompletableFuture<Void> arrived,
      CompletableFuture<Void> gate) {
    Mono<Void> waitForGate() {
      return Mono.fromRunnable(() -> arrived.complete(null)).then(Mono.fromFuture(gate, true));
    }

    Mono<String> findOrder(String id) {
      ReactiveLogger order = log.with("orderId", id);
      return order
          .atInfo()
          .write("before")
          .then(Mono.delay(Duration.ofMillis(id.hashCode() & 3)))
          .publishOn(Schedulers.boundedElastic())
          .then(order.atInfo().write("after"))
          .thenReturn("order " + id);
    }

    Mono<Void> logEach(String severities) {
      return Flux.fromArray(severities.split("\\."))
          .concatMap(name -> log.at(Severity.valueOf(name)).write(name))
          .then();
    }
  }

  record Running(int port, boolean hasEventLoop, Runnable stop) {
    Running(int port, Runnable stop) {
      this(port, true, stop);
    }
  }

  final Function<Parts, Running> start;

  Stack(Function<Parts, Running> start) {
    this.start = start;
  }

  boolean isServlet() {
    return this == TOMCAT || this == JETTY;
  }
}
