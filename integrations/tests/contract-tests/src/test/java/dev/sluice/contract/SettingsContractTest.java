package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.Severity;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.NoBlocking;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource
@ExtendWith(NoBlocking.class)
class SettingsContractTest {
  @RegisterExtension final Rig rig = new Rig();
  private final Stack stack;

  SettingsContractTest(Stack stack) {
    this.stack = stack;
  }

  @Test
  void debugOnFailure_sendsTheLatestHeldEntriesOnlyOfFailedRequests() throws Exception {
    rig.start(stack.start, settings -> settings.debugOnFailure(Severity.TRACE, 2));
    rig.get("/log/DEBUG.INFO/200", "X-Request-Id: fine");
    rig.get("/log/DEBUG.TRACE.INFO.DEBUG/500", "X-Request-Id: status");
    rig.get("/log/DEBUG.ERROR.TRACE/200", "X-Request-Id: error");
    rig.requests(3);

    assertThat(rig.children())
        .extracting(entry -> Rig.requestId(entry) + " " + Rig.message(entry))
        .containsExactly(
            "fine INFO",
            "status TRACE",
            "status INFO",
            "status DEBUG",
            "error DEBUG",
            "error ERROR",
            "error TRACE");
  }

  @Test
  void healthChecks_areSkippedOrKeptOnlyWhenTheyFail() throws Exception {
    rig.start(stack.start, settings -> settings.skipPaths("/throw").failuresOnly("/log/**"));
    rig.get("/throw");
    rig.get("/log/INFO/200");
    rig.get("/log/INFO/503");

    assertThat(Rig.message(rig.request())).isEqualTo("GET /log/INFO/503 503");
  }

  @Test
  void onCloudRun_entriesJoinThePlatformsRequestEntry() throws Exception {
    rig.environment.put("K_SERVICE", "orders");
    rig.start(stack);
    rig.get("/orders/7", Rig.TRACEPARENT);
    rig.settle();

    assertThat(rig.children()).hasSize(2).allMatch(entry -> entry.getTrace().endsWith(Rig.TRACE));
    assertThat(rig.requests(0)).isEmpty();
  }

  @Test
  void startEntryHeaderLabelsAndHttpRequest_areAddedWhenAsked() throws Exception {
    rig.start(
        stack.start,
        settings ->
            settings.startEntry(true).httpRequestOnEntries(true).headerLabel("X-Tenant", "tenant"));
    rig.get("/orders/7", "x-tenant: acme");

    assertThat(rig.request().getLabelsMap()).containsEntry("tenant", "acme");
    assertThat(rig.children())
        .extracting(Rig::message)
        .containsExactly("GET /orders/7 started", "before", "after");
    assertThat(rig.children())
        .allMatch(entry -> entry.hasHttpRequest() && entry.containsLabels("tenant"));
  }

  @Test
  void forwardedFor_isIgnoredByDefault() throws Exception {
    rig.start(stack);
    rig.get("/orders/7", "X-Forwarded-For: 203.0.113.9");

    assertThat(rig.request().getHttpRequest().getRemoteIp()).isEqualTo("127.0.0.1");
  }

  @Test
  void forwardedFor_isTrustedOnlyAsFarAsTold() throws Exception {
    rig.start(stack.start, settings -> settings.trustedProxyHops(2));
    rig.get(
        "/orders/7", "X-Forwarded-For: 192.0.2.66, 203.0.113.9", "X-Forwarded-For: 198.51.100.1");

    assertThat(rig.request().getHttpRequest().getRemoteIp()).isEqualTo("203.0.113.9");
  }

  @Test
  void awaitDelivery_holdsTheResponseUntilTheEntriesAreStored() throws Exception {
    rig.emulator.reply(Reply.hang());
    rig.start(stack.start, settings -> settings.awaitDelivery(Duration.ofMinutes(10)));
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /orders/7"));
      await().until(() -> rig.client.stats().pending() == 3);
      rig.settle();
      assertThat(wire.available()).isZero();

      rig.emulator.reply(Reply.normally());

      assertThat(wire.receive().body()).isEqualTo("order 7");
      assertThat(rig.emulator.entries()).hasSize(3);
      assertThat(wire.get("/orders/8").body()).isEqualTo("order 8");
    }
  }

  @Test
  void awaitDelivery_givesUpAtItsTimeLimit() throws Exception {
    rig.emulator.reply(Reply.hang());
    rig.start(stack.start, settings -> settings.awaitDelivery(Duration.ofMillis(20)));

    assertThat(rig.get("/orders/7").body()).isEqualTo("order 7");
    assertThat(rig.get("/throw").status()).isEqualTo(500);
    assertThat(rig.client.stats().delivered()).isZero();
  }

  @Test
  void hungBackendAndFullQueue_failNoRequest() throws Exception {
    rig.environment.putAll(Map.of("LOG_QUEUESIZE", "16", "LOG_WHENFULL", "20ms"));
    rig.emulator.reply(Reply.hang());
    rig.start(stack);
    try (Wire wire = rig.connect()) {
      for (int order = 0; order < 60; order++) {
        assertThat(wire.get("/orders/" + order).status()).isEqualTo(200);
      }
    }

    await().until(() -> rig.client.stats().offered() == 180 && rig.client.stats().dropped() == 166);
    assertThat(rig.client.stats().pending()).isEqualTo(14);
  }
}
