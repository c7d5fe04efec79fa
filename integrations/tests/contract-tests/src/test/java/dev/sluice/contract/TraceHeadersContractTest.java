package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** What a service passes on, by the rules of W3C Trace Context, Level 2. */
@ParameterizedClass
@EnumSource
class TraceHeadersContractTest {
  private static final String SPAN = "00f067aa0ba902b7";
  private static final String IDS = Rig.TRACE + "-" + SPAN;

  @RegisterExtension final Rig rig = new Rig();

  private final DisposableServer callee =
      HttpServer.create()
          .host("127.0.0.1")
          .handle(
              (in, out) ->
                  out.sendString(
                      Mono.just(
                          in.requestHeaders().getAll("traceparent")
                              + "|"
                              + in.requestHeaders().getAll("tracestate"))))
          .bindNow();

  TraceHeadersContractTest(Stack stack) {
    rig.start(stack);
  }

  @AfterEach
  void stop() {
    callee.disposeNow();
  }

  @Test
  void eachCall_hasAParentOfItsOwn_andTheFlagsThatCame() throws IOException {
    Set<String> parents = new HashSet<>(Set.of(SPAN));
    for (String flags : List.of("00", "01", "02", "03", "ff")) {
      String sent = passedOn("traceparent: 00-" + IDS + "-" + flags);

      assertThat(sent)
          .matches(
              "\\[00-" + Rig.TRACE + "-[0-9a-f]{16}-" + flags.replace("ff", "03") + "]\\|\\[]");
      assertThat(parents.add(sent.split("-")[2])).isTrue();
    }
  }

  @Test
  void traceparent_isTakenOnlyIfItIsValid() throws IOException {
    for (String valid :
        List.of("\t 00-" + IDS + "-01 \t", "cc-" + IDS + "-01", "cc-" + IDS + "-01-more")) {
      assertThat(passedOn("TraceParent:" + valid)).as(valid).startsWith("[00-" + Rig.TRACE);
    }
    for (String invalid :
        List.of(
            "00-" + IDS + "-01.",
            "00-" + IDS + "-01-more",
            "cc-" + IDS + "-01.more",
            "ff-" + IDS + "-01",
            "0-" + IDS + "-01",
            "00-" + IDS + "-1",
            "00-" + IDS + "-001",
            "00-" + IDS + "-.0",
            "00-" + IDS + "0-01",
            "00-" + Rig.TRACE + "-" + "0".repeat(16) + "-01",
            "00-" + IDS + "-01\r\ntraceparent: 00-" + IDS + "-01")) {
      assertThat(passedOn("traceparent: " + invalid, "tracestate: a=1"))
          .as(invalid)
          .matches("\\[00-(?!" + Rig.TRACE + ")[0-9a-f]{32}-[0-9a-f]{16}-00]\\|\\[]");
    }
  }

  /** A line break separates headers. */
  @Test
  void tracestate_isPassedOnOnlyIfItIsValid() throws IOException {
    String most =
        IntStream.range(0, 32).mapToObj(i -> "k" + i + "=v").collect(Collectors.joining(","));
    Map<String, String> expected = new LinkedHashMap<>();
    Stream.of("a=1,b=2", most, "0a_-*/@@b= !~", "z".repeat(256) + "=1", "a=" + "v".repeat(256))
        .forEach(valid -> expected.put(valid, valid));
    Stream.of(
            "a =1",
            "A=1",
            "a.b=1",
            "@a=1,b=2",
            "a=b=c",
            "a=,b=2",
            "a",
            "z".repeat(257) + "=1",
            "a=" + "v".repeat(257),
            most + "\nlast=v")
        .forEach(invalid -> expected.put(invalid, ""));
    expected.putAll(
        Map.of("a=1 \t, \tb=2,,", "a=1,b=2", "\na=1\nb=2\n", "a=1,b=2", "a=1\na=2", "a=1"));

    for (Map.Entry<String, String> each : expected.entrySet()) {
      String headers = "tracestate: " + each.getKey().replace("\n", "\r\nTraceState: ");
      assertThat(passedOn(Rig.TRACEPARENT, headers))
          .as(each.getKey())
          .endsWith("|[" + each.getValue() + "]");
    }
  }

  /** The body may come in chunks. */
  private String passedOn(String... headers) throws IOException {
    return rig.get("/call/" + callee.port(), headers)
        .body()
        .replaceAll("(?s)^[^\\[]*|[^\\]]*$", "");
  }
}
