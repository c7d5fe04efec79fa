package dev.sluice.context;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceContextTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String SPAN = "00f067aa0ba902b7";
  private static final String IDS = TRACE + "-" + SPAN;

  @ParameterizedTest
  @CsvSource({"00,false", "01,true", "02,false", "03,true", "ff,true"})
  void fromTraceparent_takesSampledFromBitZero(String flags, boolean sampled) {
    assertThat(TraceContext.fromTraceparent("00-" + IDS + "-" + flags))
        .contains(TraceContext.of(TRACE, SPAN, sampled));
  }

  @ParameterizedTest
  @ValueSource(strings = {" \t00-" + IDS + "-01\t ", "cc-" + IDS + "-01", "cc-" + IDS + "-01-more"})
  void fromTraceparent_acceptsPaddingAndLaterVersions(String header) {
    assertThat(TraceContext.fromTraceparent(header)).contains(TraceContext.of(TRACE, SPAN, true));
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "",
        "ff-" + IDS + "-01",
        "00-" + IDS + "-01-more",
        "00-" + IDS + "-01-",
        "00-" + IDS + "-01\n",
        "cc-" + IDS + "-01.more",
        "00-" + IDS + "-1",
        "00-" + IDS + "-0A",
        "0-" + IDS + "-01",
        "00-" + IDS + "-01,00-" + IDS + "-01",
        "cc-" + IDS + "-01-a,cc-" + IDS + "-01-b",
        "00-4BF92F3577B34DA6A3CE929D0E0E4736-" + SPAN + "-01",
        "00-00000000000000000000000000000000-" + SPAN + "-01",
        "00-" + TRACE + "-0000000000000000-01"
      })
  void fromTraceparent_ignoresMalformedHeader(String header) {
    assertThat(TraceContext.fromTraceparent(header)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "/74;o=1, 000000000000004a, true",
    "/74;o=0, 000000000000004a, false",
    "/18446744073709551615, ffffffffffffffff, false",
    "/18446744073709551616;o=1, , true",
    "/0;o=1, , true",
    "/;o=1, , true",
    ";o=1, , true",
    "'', , false"
  })
  void fromCloudTraceContext_convertsDecimalSpan(String rest, String span, boolean sampled) {
    assertThat(TraceContext.fromCloudTraceContext(TRACE.toUpperCase(Locale.ROOT) + rest))
        .contains(TraceContext.of(TRACE, span, sampled));
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(
      strings = {
        "",
        "abc/1",
        TRACE + "0/1",
        TRACE + "/-1",
        TRACE + "/4a",
        "00000000000000000000000000000000/1"
      })
  void fromCloudTraceContext_ignoresMalformedHeader(String header) {
    assertThat(TraceContext.fromCloudTraceContext(header)).isEmpty();
  }

  @Property(seed = "1")
  void bothHeaders_roundTrip(@ForAll long high, @ForAll long span, @ForAll boolean sampled) {
    HexFormat hex = HexFormat.of();
    TraceContext trace =
        TraceContext.of(
            hex.toHexDigits(high) + SPAN, hex.toHexDigits(span == 0 ? 1 : span), sampled);

    assertThat(TraceContext.fromTraceparent(trace.toTraceparent())).contains(trace);
    assertThat(TraceContext.fromCloudTraceContext(trace.toCloudTraceContext())).contains(trace);
  }

  @Test
  void toTraceparent_isValidWithoutSpan() {
    String header = TraceContext.of(TRACE, null, true).toTraceparent();

    assertThat(TraceContext.fromTraceparent(header).map(TraceContext::traceId)).contains(TRACE);
  }

  @Test
  void traceState_keepsWholeMembersAndOnlyPrintableText() {
    TraceContext trace = TraceContext.random();

    assertThat(trace.withTraceState(" a=1,b=2 ").traceState()).isEqualTo("a=1,b=2");
    assertThat(trace.withTraceState("a=1,b=" + "x".repeat(600)).traceState()).isEqualTo("a=1");
    assertThat(trace.withTraceState("a=1\r\nSet-Cookie: x").traceState()).isNull();
  }

  @Test
  void random_givesValidDistinctTraces() {
    TraceContext trace = TraceContext.random();

    assertThat(TraceContext.fromTraceparent(trace.toTraceparent())).contains(trace);
    assertThat(TraceContext.random().traceId()).isNotEqualTo(trace.traceId());
  }

  @Test
  void of_namesTheBadId() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TraceContext.of(TRACE, "74", false))
        .withMessageContainingAll("spanId", "74");
  }
}
