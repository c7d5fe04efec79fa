package dev.sluice.grpc;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LogClient;
import dev.sluice.testing.ChildJvm;
import io.grpc.internal.SharedResourceHolder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import java.lang.reflect.Field;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An {@code OutOfMemoryError} can end the event loops that all of a JVM's gRPC clients share. */
@Tag("slow")
class DeadEventLoopTest {
  @RegisterExtension final Backend backend = new Backend();

  public static final class Program {
    public static void main(String[] arguments) throws Exception {
      LogClient client = LogClient.builder("orders").maxRetryTime(Duration.ofSeconds(2)).build();
      client.logger("t").atInfo().deliver("before").block();

      Field shared =
          Class.forName("io.grpc.netty.shaded.io.grpc.netty.Utils")
              .getField("DEFAULT_WORKER_EVENT_LOOP_GROUP");
      shared.setAccessible(true);
      var loops =
          (EventLoopGroup)
              SharedResourceHolder.get((SharedResourceHolder.Resource<?>) shared.get(null));
      loops.shutdownGracefully(0, 0, SECONDS).await();

      client.logger("t").atInfo().deliver("after").onErrorComplete().block();
      client.close();
      System.out.println(client.stats());
    }
  }

  @Test
  void whenTheSharedLoopsHaveEnded_entriesFail_andTheReportNamesTheCure() throws Exception {
    try (ChildJvm child = ChildJvm.start(Program.class, backend.emulator.environment())) {
      assertThat(child.readLine()).isEqualTo("offered=2 delivered=1 dropped=0 failed=1 pending=0");
      assertThat(child.awaitExit(Duration.ofSeconds(30))).as(child.errors()).isZero();
      assertThat(child.errors()).contains("Lost 1 log entry", "restart the process");
    }
    assertThat(backend.messages()).containsExactly("before");
  }
}
