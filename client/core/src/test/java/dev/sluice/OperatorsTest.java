package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.testing.NoBlocking;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.Scannable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

@ExtendWith(NoBlocking.class)
class OperatorsTest {
  private static final IllegalStateException FAILURE = new IllegalStateException("declined");

  @RegisterExtension final Recorder recorder = new Recorder();
  private final ReactiveLogger log = recorder.logger();

  /** Every operator in a row, among them a callback that throws. */
  private <T> Flux<T> observed(Flux<T> source) {
    return source
        .transform(
            log.onNext(
                Severity.INFO,
                (entry, item) -> {
                  throw new OutOfMemoryError("callback");
                }))
        .transform(log.onError("error"))
        .transform(log.onComplete("complete"))
        .transform(log.onCancel("cancel"))
        .transform(log.timed("timed"))
        .transform(log.operation("operation"));
  }

  @Test
  void demandAndCancellation_reachTheSourceUnchanged() {
    List<Long> requests = new ArrayList<>();
    TestPublisher<Integer> source = TestPublisher.create();

    StepVerifier.create(observed(source.flux().doOnRequest(requests::add)), 0)
        .then(() -> assertThat(requests).isEmpty())
        .thenRequest(2)
        .then(() -> source.next(1, 2))
        .expectNext(1, 2)
        .thenRequest(5)
        .thenCancel()
        .verify();

    assertThat(requests).containsExactly(2L, 5L);
    source.assertCancelled(1);
  }

  @Test
  void error_goesOnAsTheSameObject() {
    StepVerifier.create(observed(Flux.just(1).concatWith(Mono.error(FAILURE))))
        .expectNext(1)
        .verifyErrorMatches(error -> error == FAILURE);

    assertThat(recorder.messages())
        .containsExactly(
            "operation started",
            "An onNext logging callback threw",
            "error",
            "timed",
            "operation ended");
  }

  @Test
  void fuseableSource_stillShowsEveryItem() {
    List<Integer> items =
        Flux.range(1, 3)
            .transform(
                log.<Integer>onNext(Severity.INFO, (entry, item) -> entry.log("item {}", item)))
            .map(item -> item * 2)
            .filter(item -> item > 0)
            .publishOn(Schedulers.parallel())
            .collectList()
            .block();

    assertThat(items).containsExactly(2, 4, 6);
    assertThat(recorder.messages()).containsExactly("item 1", "item 2", "item 3");
  }

  @Test
  void groupedAndConnectableSources_showEveryItemToo() {
    ConnectableFlux<Integer> replayed = Flux.range(1, 3).replay();
    replayed.connect();
    assertThat(replayed.transform(log.timed("unused"))).isInstanceOf(ConnectableFlux.class);

    Flux<Integer> items =
        replayed
            .transform(log.timed("all"))
            .map(item -> item)
            .groupBy(item -> "one")
            .flatMap(group -> group.transform(log.timed("group")).map(item -> item * 2));

    assertThat(items.collectList().block()).containsExactly(2, 4, 6);
    assertThat(recorder.entries())
        .extracting(entry -> entry.fields().get("items"))
        .containsExactly(3L, 3L);
  }

  @Test
  void scalarSource_isNotOptimisedPastTheOperator() {
    Flux.just(1).flatMap(item -> Mono.just(item).transform(log.onComplete("inner"))).blockLast();
    Mono.empty().transform(log.onComplete("empty")).block();

    assertThat(recorder.messages()).containsExactly("inner", "empty");
  }

  @Test
  void mono_thatIsCancelledAfterItsValue_countsAsComplete() {
    Mono.just(1)
        .hide()
        .transform(log.onCancel("cancel"))
        .transform(log.onComplete("complete"))
        .flux()
        .next()
        .block();

    assertThat(recorder.messages()).containsExactly("complete");
  }

  @Test
  void onNext_belowTheLevel_skipsTheCallback() {
    AtomicInteger calls = new AtomicInteger();

    Flux.range(1, 3)
        .transform(log.onNext(Severity.DEBUG, (entry, item) -> calls.incrementAndGet()))
        .blockLast();

    assertThat(calls).hasValue(0);
  }

  @Test
  void timed_tellsCountAndOutcome() {
    Flux.range(1, 3).transform(log.timed("all")).blockLast();
    Flux.range(1, 3).hide().transform(log.timed("first")).blockFirst();
    Mono.error(FAILURE).transform(log.timed("none")).onErrorComplete().block();

    assertThat(recorder.entries())
        .allMatch(entry -> entry.fields().get("durationMs") instanceof Double)
        .extracting(
            EntryView::severity,
            entry -> entry.fields().get("items"),
            entry -> entry.fields().get("outcome"))
        .containsExactly(
            tuple(Severity.INFO, 3L, "completed"),
            tuple(Severity.INFO, 1L, "cancelled"),
            tuple(Severity.WARNING, 0L, "error"));
  }

  @Test
  void operation_givesEachSubscriptionOneIdFromFirstToLast() {
    TraceContext trace = TraceContext.random();

    log.atInfo()
        .write("inside")
        .transform(log.operation("checkout"))
        .repeat(1)
        .contextWrite(LogContext.update(c -> c.withTrace(trace)))
        .blockLast();

    assertThat(recorder.entries()).hasSize(6).allMatch(entry -> trace.equals(entry.trace()));
    List<Operation> operations = recorder.entries().stream().map(EntryView::operation).toList();
    Operation first = Operation.of(operations.get(0).id(), "checkout");
    assertThat(operations).startsWith(first.asFirst(), first, first.asLast());
    assertThat(operations.get(3).id()).isNotEqualTo(first.id());
  }

  @Test
  void client_installsNoGlobalHook() {
    log.atInfo().write("logged").block();

    assertThat(Hooks.isAutomaticContextPropagationEnabled()).isFalse();
  }

  @Test
  void reactorsTools_seeThroughAnOperator_andKnowItsName() {
    List<Scannable> seen = new ArrayList<>();
    Flux<Integer> flux =
        Flux.just(1, 2).name("orders").tag("team", "shop").transform(recorder.logger().timed("m"));

    flux.hide().doOnSubscribe(subscription -> seen.add(Scannable.from(subscription))).blockLast();

    assertThat(Scannable.from(flux).name()).isEqualTo("orders");
    assertThat(Scannable.from(flux).tags()).hasSize(1);
    assertThat(Scannable.from(flux).steps()).endsWith("log.timed");
    assertThat(seen.get(0).parents().map(Scannable::stepName))
        .hasSizeGreaterThan(1)
        .startsWith("log.timed");
    assertThat(Scannable.from(Mono.just(1).transform(recorder.logger().onError("m"))).stepName())
        .isEqualTo("log.onError");
  }

  @Test
  void conditionalSubscriber_refusesItemsWithoutANewRequest() {
    List<Long> requests = new ArrayList<>();

    Flux.range(0, 10)
        .doOnRequest(requests::add)
        .transform(recorder.logger().timed("m"))
        .filter(n -> n == 9)
        .take(1)
        .blockLast();

    assertThat(requests).containsExactly(1L);
    assertThat(recorder.only().fields()).containsEntry("items", 10L);
  }
}
