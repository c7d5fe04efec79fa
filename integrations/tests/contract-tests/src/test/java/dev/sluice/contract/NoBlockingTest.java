package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.testing.NoBlocking;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The control: the other tests' silence counts only if this set-up can speak. */
@ExtendWith(NoBlocking.class)
class NoBlockingTest {
  @RegisterExtension final Rig rig = new Rig();

  @ParameterizedTest
  @EnumSource(names = {"REACTOR_NETTY", "WEBFLUX", "VERTX"})
  void blockingInsideALogCall_isCaughtOnEachStacksEventLoop(Stack stack) throws Exception {
    Supplier<String> parking =
        () -> {
          LockSupport.parkNanos(1);
          return "parked";
        };
    rig.start(
        parts ->
            stack.start.apply(
                new Stack.Parts(
                    parts.client(),
                    parts.logging(),
                    parts.log().withLazy("slow", parking),
                    parts.arrived(),
                    parts.gate())),
        settings -> settings);

    rig.get("/log/INFO/200");

    assertThat(NoBlocking.takeCalls()).anyMatch(call -> call.getMessage().contains("park"));
  }
}
