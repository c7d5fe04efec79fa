package dev.sluice.values;

import static dev.sluice.values.Logged.logback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sluice.EntryView;
import dev.sluice.jul.SluiceHandler;
import dev.sluice.log4j2.SluiceAppender;
import dev.sluice.redact.Redactable;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.LogRecord;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.NullConfiguration;
import org.apache.logging.log4j.message.FormattedMessage;
import org.apache.logging.log4j.message.Message;
import org.apache.logging.log4j.message.MessageFormatMessage;
import org.apache.logging.log4j.message.ObjectArrayMessage;
import org.apache.logging.log4j.message.ObjectMessage;
import org.apache.logging.log4j.message.ParameterizedMessage;
import org.apache.logging.log4j.message.StringFormattedMessage;
import org.apache.logging.log4j.message.StringMapMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.helpers.MessageFormatter;

/** A bridged message reads as its framework prints it, but for what is {@link Redactable}. */
class MessageStylesTest {
  private static final OwnTypesTest.Card CARD = new OwnTypesTest.Card("4111");

  static Stream<Object> awkward() {
    Object[] cycle = new Object[1];
    cycle[0] = cycle;
    Object unprintable =
        new Object() {
          @Override
          public String toString() {
            throw new IllegalStateException();
          }
        };
    return Stream.of(
            new OwnTypesTest.Settings(),
            List.of(new int[] {1}),
            new int[][] {{1}},
            cycle,
            new Date(0),
            Optional.of(1),
            (Supplier<String>) () -> "token",
            new byte[] {1},
            1234567.5,
            unprintable)
        .map(Arguments::of);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("awkward")
  void slf4j(Object argument) {
    String template = "a {} \\{} b \\\\{} {}";

    assertThat(logback(log -> log.info(template, argument, 2)).message())
        .isEqualTo(MessageFormatter.format(template, argument, 2).getMessage());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("awkward")
  void log4j(Object argument) {
    for (Message message :
        List.of(
            new ParameterizedMessage("a {}", new Object[] {argument}),
            new ObjectArrayMessage(1, String.class))) {
      assertThat(log4j(log -> log.info(message)).message())
          .isEqualTo(message.getFormattedMessage());
    }
  }

  static Stream<Arguments> log4jStyles() {
    Object held = new Logged.Holder(CARD);
    return Stream.<Map.Entry<Consumer<Logger>, String>>of(
            Map.entry(log -> log.info("{} {}", 7, held), "7 Holder[held=card]"),
            Map.entry(log -> log.info("{}", CARD), "card"),
            Map.entry(log -> log.info("{}", () -> CARD), "card"),
            Map.entry(log -> log.printf(Level.INFO, "%03d %.18s {}", 7, CARD), "007 card {}"),
            Map.entry(
                log -> log.printf(Level.INFO, "%s {}", new OwnTypesTest.Settings()),
                "{db.password=[hidden]} {}"),
            Map.entry(log -> log.info(new MessageFormatMessage("{1} {0}", CARD, "a")), "a card"),
            Map.entry(log -> log.info(new FormattedMessage("%s!", CARD)), "card!"),
            Map.entry(
                log -> log.info(new StringFormattedMessage(Locale.GERMANY, "%.1f %s", 1.5, CARD)),
                "1,5 card"),
            Map.entry(
                log -> log.info("{}", new io.vertx.core.json.JsonObject().put("a", CARD)),
                "{\"a\":\"card\"}"),
            Map.entry(log -> log.info(held), "Holder[held=card]"),
            Map.entry(log -> log.info(new ObjectMessage(CARD)), "card"),
            Map.entry(log -> log.info(new ObjectArrayMessage(1, CARD)), "[1, card]"),
            Map.entry(log -> log.info(new StringMapMessage().with("message", CARD)), "card"),
            Map.entry(log -> log.info("{}", Map.of("a", 1)), "{a=1}"),
            Map.entry(log -> log.atInfo().log("{}", List.of(CARD)), "[card]"))
        .map(pair -> arguments(pair.getKey(), pair.getValue()));
  }

  @ParameterizedTest(name = "{index} {1}")
  @MethodSource("log4jStyles")
  void log4j_inEachStyle(Consumer<Logger> call, String expected) {
    assertThat(log4j(call).message()).isEqualTo(expected);
  }

  @Test
  void log4j_mapAsAnObject_becomesFields() {
    Map<String, Object> map = Map.of("message", "paid", "with", CARD);
    for (EntryView entry :
        List.of(log4j(log -> log.info(map)), log4j(log -> log.info(new ObjectMessage(map))))) {
      assertThat(entry.message()).isEqualTo("paid");
      assertThat(entry.fields()).containsEntry("with", "card").doesNotContainKey("_message");
    }
  }

  @Test
  void slf4j_withARedactable() {
    assertThat(
            logback(
                    log ->
                        log.info(
                            "{} {}",
                            new OwnTypesTest.Settings(),
                            new Object[] {1, new Logged.Holder(CARD)}))
                .message())
        .isEqualTo("{db.password=[hidden]} [1, Holder[held=card]]");
  }

  @Test
  void jul() {
    LogRecord record = new LogRecord(java.util.logging.Level.INFO, "''{0}'' {1} {2,number,000}");
    record.setParameters(new Object[] {new OwnTypesTest.Settings(), new Logged.Holder(CARD), 7});

    assertThat(
            Logged.by(builder -> builder, client -> new SluiceHandler(client).publish(record))
                .message())
        .isEqualTo("'{db.password=[hidden]}' Holder[held=card] 007");
  }

  private static EntryView log4j(Consumer<Logger> call) {
    return Logged.by(
        builder -> builder,
        client -> {
          try (LoggerContext context = new LoggerContext("test")) {
            context.start(new NullConfiguration());
            SluiceAppender appender = new SluiceAppender("sluice", client);
            appender.start();
            context.getConfiguration().getRootLogger().addAppender(appender, null, null);
            context.getConfiguration().getRootLogger().setLevel(Level.INFO);
            call.accept(context.getLogger("t"));
          }
        });
  }
}
