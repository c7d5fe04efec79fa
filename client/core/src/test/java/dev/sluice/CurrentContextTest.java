package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.internal.scope.WorkScope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class CurrentContextTest {
  private static final LogContext ANN = LogContext.empty().withLabel("user", "ann");
  private static final LogContext BO = LogContext.empty().withLabel("user", "bo");

  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void plainLog_takesTheInnermostScope() {
    ReactiveLogger log = recorder.logger();

    try (var outer = CurrentContext.use(ANN)) {
      try (var inner = CurrentContext.use(BO)) {
        log.atInfo().log("inner");
      }
      log.atInfo().log("outer");
    }
    log.atInfo().log("outside");

    assertThat(recorder.entries())
        .extracting(entry -> entry.labels().get("user"))
        .containsExactly("bo", "ann", null);
  }

  @Test
  void subscribersContext_winsOverTheThreads() {
    try (var scope = CurrentContext.use(ANN)) {
      recorder.logger().atInfo().write("m").contextWrite(BO::storeIn).block();
    }

    assertThat(recorder.only().labels()).containsEntry("user", "bo");
  }

  @Test
  void wrappedTask_hasItsOwnContext_andLeavesNoneBehindWhenItThrows() {
    List<LogContext> seen = new ArrayList<>();
    Runnable task;
    try (var scope = CurrentContext.use(ANN)) {
      task =
          CurrentContext.wrap(
              () -> {
                seen.add(CurrentContext.get());
                throw new IllegalStateException();
              });
    }
    Runnable ofNobody = CurrentContext.wrap(() -> seen.add(CurrentContext.get()));

    assertThatThrownBy(task::run).isInstanceOf(IllegalStateException.class);
    seen.add(CurrentContext.get());
    try (var scope = CurrentContext.use(BO)) {
      ofNobody.run();
    }

    assertThat(seen).containsExactly(ANN, LogContext.empty(), LogContext.empty());
  }

  @Test
  void close_aSecondTimeOrOnAnotherThread_changesNothing() {
    CurrentContext.Scope closed = CurrentContext.use(BO);
    closed.close();

    try (var outer = CurrentContext.use(ANN);
        var inner = CurrentContext.use(BO)) {
      closed.close();
      LogContext elsewhere =
          CompletableFuture.supplyAsync(
                  () -> {
                    inner.close();
                    return CurrentContext.get();
                  },
                  task -> new Thread(task).start())
              .join();

      assertThat(elsewhere).isSameAs(LogContext.empty());
      assertThat(CurrentContext.get()).isSameAs(BO);
    }
  }

  @Test
  void contextOfWorkThatIsLongOver_countsOnlyIfItWasHandedOver() {
    LogContext over = new EndedWork().context;
    await().until(() -> WorkScope.isStale(over));

    try (var scope = CurrentContext.use(over)) {
      // As Reactor does around an operator.
      ThreadContext.set(BO);
      ThreadContext.set(over);
      assertThat(CurrentContext.get()).isSameAs(over);
    }
    try (var scope = CurrentContext.use(BO)) {
      ThreadContext.set(over);
      assertThat(CurrentContext.get()).isSameAs(LogContext.empty());
    }
  }

  private static final class EndedWork extends WorkScope {
    final LogContext context = attachTo(ANN, false);

    EndedWork() {
      super(null, null);
      close(false, Severity.INFO);
    }
  }
}
