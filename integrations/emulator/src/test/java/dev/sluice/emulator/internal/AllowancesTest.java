package dev.sluice.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.logging.v2.ListLogsRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What runs out, or comes back, with time. */
class AllowancesTest {
  private Instant now = Instant.EPOCH;

  @Test
  void pageToken_lastsADay() {
    PageTokens tokens = new PageTokens(() -> now);
    ListLogsRequest request = ListLogsRequest.getDefaultInstance();
    String token = tokens.issue(request, List.of("a.b", ""));

    now = now.plus(Duration.ofHours(24));
    assertThat(tokens.open(request, token)).containsExactly("a.b", "");

    now = now.plusSeconds(1);
    assertThatThrownBy(() -> tokens.open(request, token)).hasMessageContaining("24 hours old");
  }

  @Test
  void quota_isRenewedAfterItsPeriod_andARefusalCostsNothing() {
    Quota quota = new Quota(1, Duration.ofMinutes(1), () -> now);
    assertThat(quota.tryTake(Set.of("a"))).isTrue();

    now = now.plusSeconds(59);
    assertThat(quota.tryTake(Set.of("a", "b"))).isFalse();
    assertThat(quota.tryTake(Set.of("b"))).isTrue();

    now = now.plusSeconds(1);
    assertThat(quota.tryTake(Set.of("a", "b"))).isTrue();
  }
}
