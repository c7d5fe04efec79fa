package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.testing.NoBlocking;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class EntryBuilderTest {
  private static final TraceContext TRACE = TraceContext.random();

  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void write_makesOneEntryForEachSubscription_andNoneWithout() {
    AtomicInteger runs = new AtomicInteger();
    Mono<Void> write =
        recorder.logger().atInfo().lazyField("run", runs::incrementAndGet).write("again");
    assertThat(recorder.entries()).isEmpty();

    write.repeat(2).blockLast();

    assertThat(recorder.entries())
        .extracting(entry -> entry.fields().get("run"))
        .containsExactly(1L, 2L, 3L);
  }

  @Test
  void write_takesTheSubscribersContext() {
    recorder
        .logger()
        .atInfo()
        .write("accepted")
        .contextWrite(
            LogContext.update(
                c -> c.withTrace(TRACE).withRequestId("r-1").withField("user", "ada")))
        .block();

    EntryView entry = recorder.only();
    assertThat(entry.trace()).isEqualTo(TRACE);
    assertThat(entry.labels()).isEqualTo(Map.of("request_id", "r-1"));
    assertThat(entry.fields()).isEqualTo(Map.of("user", "ada"));
  }

  @Test
  void deliver_completesAfterTheAcknowledgement_onAReactorThread() {
    String thread =
        recorder
            .logger(b -> b.flushInterval(Duration.ofMinutes(5)))
            .atInfo()
            .deliver("refund")
            .then(Mono.fromSupplier(() -> Thread.currentThread().getName()))
            .block();

    assertThat(recorder.received()).hasSize(1);
    assertThat(thread).doesNotStartWith("sluice");
  }

  @Test
  void values_winInTheOrderEntryContextLoggerClient() {
    ReactiveLogger log =
        recorder
            .logger(b -> b.field("a", "client").field("b", "client").label("a", "client"))
            .with("b", "logger")
            .with("c", "logger")
            .withLabel("a", "logger")
            .withLabel("b", "logger");
    LogContext context =
        LogContext.empty()
            .withTrace(TraceContext.random())
            .withField("c", "context")
            .withField("d", "context")
            .withLabel("b", "context")
            .withLabel("c", "context");

    log.atInfo()
        .context(context)
        .trace(TRACE)
        .field("d", "entry")
        .label("c", "entry")
        .log("merged");

    EntryView entry = recorder.only();
    assertThat(entry.fields())
        .isEqualTo(Map.of("a", "client", "b", "logger", "c", "context", "d", "entry"));
    assertThat(entry.labels()).isEqualTo(Map.of("a", "logger", "b", "context", "c", "entry"));
    assertThat(entry.trace()).isEqualTo(TRACE);
  }

  @Test
  void child_leavesItsParentAsItWas() {
    ReactiveLogger parent = recorder.logger().with("a", 1);
    AtomicInteger runs = new AtomicInteger();
    ReactiveLogger child =
        parent.withScope("tax").withLazy("b", runs::incrementAndGet).withLazyLabel("c", runs::get);

    child.atInfo().log("child");
    parent.atInfo().log("parent");

    assertThat(recorder.entries())
        .extracting(EntryView::fields, entry -> entry.labels().keySet())
        .containsExactly(
            tuple(Map.of("scope", "tax", "a", 1L, "b", 1L), Set.of("c")),
            tuple(Map.of("a", 1L), Set.of()));
  }

  @Test
  void fillFromContext_whenOff_leavesOnlyAnExplicitContext() {
    ReactiveLogger log = recorder.logger(b -> b.fillFromContext(false));
    LogContext context = LogContext.empty().withTrace(TRACE);

    log.atInfo().write("implicit").contextWrite(context::storeIn).block();
    log.atInfo().context(context).log("explicit");

    assertThat(recorder.entries()).extracting(EntryView::trace).containsExactly(null, TRACE);
  }

  @Test
  void disabledCall_runsNoSupplier_andIsNotInTheBooks() {
    LogClient client = recorder.client(b -> b);
    AtomicInteger runs = new AtomicInteger();
    Supplier<Integer> costly = runs::incrementAndGet;

    client
        .logger("db")
        .withLazy("a", costly)
        .atDebug()
        .lazyField("b", costly)
        .deliver("{}", costly)
        .block();

    assertThat(runs).hasValue(0);
    assertThat(client.stats().offered()).isZero();
  }

  @Test
  void disabledCall_allocatesNothing() {
    ReactiveLogger log = recorder.logger();
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = 0;
    for (int round = 0; round < 2; round++) { // The first loads classes.
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 10_000; i++) {
        log.atDebug()
            .field("id", i)
            .field("total", i * 0.5)
            .label("tenant", "acme")
            .log("hidden {}", "x");
      }
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(allocated).as("less than a byte a call").isLessThan(10_000);
  }

  static Stream<Arguments> messages() {
    return Stream.of(
        arguments("{} of {}", new Object[] {1, "two"}, "1 of two"),
        arguments("{} and {}", new Object[] {null}, "null and {}"),
        arguments("only {}", new Object[] {1, 2}, "only 1"),
        arguments("\\{} is {}", new Object[] {1}, "{} is 1"),
        arguments("C:\\\\{}", new Object[] {"file"}, "C:\\file"),
        arguments("{}{}", new Object[] {"{}", 2}, "{}2"),
        arguments(
            "{} {}", new Object[] {new int[] {1, 2}, Map.of("a", List.of(3))}, "[1, 2] {a=[3]}"),
        arguments("{}", new Object[] {(Supplier<String>) () -> "lazy"}, "lazy"),
        arguments(null, null, "null"));
  }

  @ParameterizedTest
  @MethodSource("messages")
  void message_followsSlf4jsRules(String template, Object[] arguments, String expected) {
    recorder.logger().atInfo().log(template, arguments);

    assertThat(recorder.only().message()).isEqualTo(expected);
  }

  @Test
  void nulls_costNothingButThemselves() {
    recorder
        .logger()
        .at(null)
        .field(null, null)
        .label(null, null)
        .cause(null)
        .context((LogContext) null)
        .trace(null)
        .httpRequest(null)
        .operation(null)
        .sourceLocation(null)
        .timestamp(null)
        .logName(null)
        .resource(null, null)
        .insertId(null)
        .protoPayload(null)
        .log(null);

    EntryView entry = recorder.only();
    assertThat(entry.fields()).containsOnly(entry("null", null));
    assertThat(entry.labels()).containsOnly(entry("null", "null"));
  }

  @Test
  void settingThatTheServiceWouldRefuse_isIgnoredAndMarked() {
    recorder.logger().atInfo().timestamp(Instant.MAX).logName("no spaces").log("kept");

    EntryView entry = recorder.only();
    assertThat(entry.timestamp()).isBeforeOrEqualTo(Instant.now());
    assertThat(entry.logName()).isNull();
    assertThat(entry.labels())
        .containsOnlyKeys("sluice_ignored_timestamp", "sluice_ignored_logName");
  }

  @Test
  void fieldNamedLikeOurs_isKeptUnderAnotherName() {
    recorder
        .logger()
        .atInfo()
        .field("message", 1)
        .field("message_", 2)
        .field("topic", 3)
        .field("topic", 4)
        .log("ours");

    assertThat(recorder.only().fields())
        .isEqualTo(Map.of("message__", 1L, "message_", 2L, "topic_", 4L));
  }

  @Test
  void textPayload_turnsFieldsIntoLabels() {
    recorder.logger().atInfo().textPayload().field("ids", List.of(1, 2)).log("plain");

    assertThat(recorder.only().labels()).isEqualTo(Map.of("topic", "checkout", "ids", "[1,2]"));
  }

  @Test
  void sourceLocation_isTheCallersLine_whereverTheEntryIsMade() {
    ReactiveLogger log = recorder.logger(b -> b.sourceLocation(true));
    int line = new Throwable().getStackTrace()[0].getLineNumber();
    log.atInfo().log("now");
    log.atInfo().write("later").subscribeOn(Schedulers.parallel()).block();
    Mono.delay(Duration.ofMillis(1)).transform(log.timed("operator")).block();

    assertThat(recorder.entries())
        .extracting(EntryView::sourceLocation)
        .allMatch(location -> location.file().equals("EntryBuilderTest.java"))
        .extracting(location -> location.line() - line)
        .containsExactly(1L, 2L, 3L);
  }

  @Test
  void afterClose_nothingThrows_andEachEntryIsCounted() {
    LogClient client = recorder.client(b -> b);
    ReactiveLogger log = client.logger("late");
    client.close();

    log.atError().log("log");
    log.atInfo().write("write").block();

    assertThatThrownBy(log.atInfo().deliver("deliver")::block)
        .isInstanceOf(DeliveryException.class);
    assertThat(client.stats().lost(LossCause.CLOSED)).isEqualTo(3);
  }
}
