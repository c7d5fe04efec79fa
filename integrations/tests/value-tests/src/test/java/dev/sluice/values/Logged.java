package dev.sluice.values;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Destination;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Logs with a client of its own, and returns what arrived. */
public final class Logged {
  private Logged() {}

  static EntryView by(UnaryOperator<LogClient.Builder> settings, Consumer<LogClient> action) {
    List<EntryView> entries = new CopyOnWriteArrayList<>();
    LogClient.Builder builder =
        LogClient.builder("values")
            .environment(Map.of())
            .destination(Destination.of(batch -> Mono.fromRunnable(() -> entries.addAll(batch))));
    try (LogClient client = settings.apply(builder).build()) {
      action.accept(client);
    }
    assertThat(entries).hasSize(1);
    return entries.get(0);
  }

  /** Returns the field as JSON with sorted keys and single quotes. The mapper may be null. */
  public static String field(Object value, Object mapper) {
    EntryView entry =
        by(
            builder -> mapper == null ? builder : builder.objectMapper(mapper),
            client -> client.logger("t").atInfo().field("value", value).log("m"));
    return JsonMapper.builder()
        .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
        .build()
        .writeValueAsString(entry.fields().get("value"))
        .replace('"', '\'');
  }

  /** Checks it alone and inside a record, with Sluice's mapper and with one of each Jackson. */
  public static void assertEverywhere(Object value, String expected) {
    for (Object mapper :
        new Object[] {null, new com.fasterxml.jackson.databind.ObjectMapper(), new JsonMapper()}) {
      assertThat(field(value, mapper)).as("with %s", mapper).isEqualTo(expected);
      assertThat(field(new Holder(value), mapper))
          .as("in a record, with %s", mapper)
          .isEqualTo("{'held':" + expected + "}");
    }
  }

  static EntryView logback(Consumer<org.slf4j.Logger> call) {
    return Logged.by(
        builder -> builder,
        client -> {
          var context = new ch.qos.logback.classic.LoggerContext();
          var appender = new dev.sluice.logback.SluiceAppender(client);
          appender.setContext(context);
          appender.start();
          context.getLogger("t").addAppender(appender);
          call.accept(context.getLogger("t"));
        });
  }

  record Holder(Object held) {}
}
