package dev.sluice.values;

import static dev.sluice.values.Logged.logback;
import static net.logstash.logback.argument.StructuredArguments.defer;
import static net.logstash.logback.argument.StructuredArguments.entries;
import static net.logstash.logback.argument.StructuredArguments.fields;
import static net.logstash.logback.argument.StructuredArguments.kv;
import static net.logstash.logback.argument.StructuredArguments.v;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.logstash.logback.marker.Markers;
import org.junit.jupiter.api.Test;
import org.slf4j.Marker;
import org.slf4j.MarkerFactory;

/** The markers and arguments of logstash-logback-encoder become fields. CI repeats it on 8.1. */
class LogstashTest {
  public record Order(int id, List<String> items) {}

  @Test
  void markers_becomeFields_alsoInAChain() {
    Marker chain =
        Markers.append("order", new Order(7, List.of("kettle")))
            .and(Markers.append("tenant", "acme"))
            .and(Markers.appendEntries(Map.of("attempt", 2)))
            .and(Markers.appendArray("sizes", 1, 2))
            .and(Markers.appendRaw("raw", "{\"ok\":true}"))
            .and(Markers.defer(() -> Markers.append("late", true)))
            .and(Markers.empty())
            .and(MarkerFactory.getDetachedMarker("AUDIT"));

    assertThat(fieldsOf(logback(log -> log.info(chain, "paid"))))
        .isEqualTo(
            Map.of(
                "order", Map.of("id", 7L, "items", List.of("kettle")),
                "tenant", "acme",
                "attempt", 2L,
                "sizes", List.of(1L, 2L),
                "raw", Map.of("ok", true),
                "late", true,
                "markers", List.of("AUDIT")));
  }

  @Test
  void arguments_becomeFields_withOrWithoutAPlaceholder() {
    EntryView entry =
        logback(
            log ->
                log.info(
                    "paid {} for {} of {}",
                    kv("total", 39.9),
                    v("user", "ann"),
                    3,
                    fields(new Order(7, List.of())),
                    entries(Map.of("region", "eu")),
                    defer(() -> kv("late", true))));

    assertThat(entry.message()).isEqualTo("paid total=39.9 for ann of 3");
    assertThat(fieldsOf(entry))
        .isEqualTo(
            Map.of(
                "total", 39.9, "user", "ann", "id", 7L, "items", List.of(), "region", "eu", "late",
                true));
  }

  @Test
  void values_areReadAsAnyOtherField() {
    Supplier<String> token = () -> "tulip";

    EntryView entry =
        logback(
            log -> log.info("paid", kv("card", new OwnTypesTest.Card("4111")), kv("auth", token)));

    assertThat(fieldsOf(entry)).containsOnlyKeys("card", "auth");
    assertThat(entry.fields().toString()).doesNotContain("4111", "tulip");
  }

  @Test
  void markerThatFails_costsOnlyItself() {
    Marker failing =
        Markers.defer(
                () -> {
                  throw new IllegalStateException();
                })
            .and(Markers.append("tenant", "acme"));

    assertThat(fieldsOf(logback(log -> log.info(failing, "paid"))))
        .isEqualTo(
            Map.of(
                "DeferredLogstashMarker", "[unreadable: java.lang.IllegalStateException]",
                "tenant", "acme"));
  }

  private static Map<String, Object> fieldsOf(EntryView entry) {
    Map<String, Object> fields = new HashMap<>(entry.fields());
    fields.remove("thread");
    return fields;
  }
}
