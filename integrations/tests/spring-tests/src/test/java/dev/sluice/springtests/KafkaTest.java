package dev.sluice.springtests;

import static dev.sluice.springtests.Running.traceOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import dev.sluice.Severity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.RetryableTopic;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.kafka.test.EmbeddedKafkaBroker;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import org.springframework.util.backoff.FixedBackOff;
import reactor.core.publisher.Mono;

class KafkaTest {
  private static final Logger LOG = LoggerFactory.getLogger("shop");

  private static EmbeddedKafkaBroker broker;

  @BeforeAll
  static void startBroker() {
    broker =
        new EmbeddedKafkaKraftBroker(
            1, 1, "orders", "stock", "mail", "labels", "late", "traced", "off");
    broker.brokerProperties(
        Map.of("group.initial.rebalance.delay.ms", "0", "offsets.topic.num.partitions", "1"));
    broker.afterPropertiesSet();
  }

  @AfterAll
  static void stopBroker() {
    broker.destroy();
  }

  /** Has one listener, which tells the names of each record's headers. */
  @EnableAutoConfiguration
  static class Plain {
    @KafkaListener(id = "${topic}", topics = "${topic}")
    void take(ConsumerRecord<String, String> record) {
      LOG.atInfo()
          .addKeyValue("headers", Stream.of(record.headers().toArray()).map(Header::key).toList())
          .log("took {}", record.value());
      if (record.value().startsWith("poison")) {
        throw new IllegalStateException("cannot take it");
      }
    }
  }

  /** Sets its interceptors as late as an application can, over whatever is there. */
  static class Customized extends Plain {
    Customized(
        ConcurrentKafkaListenerContainerFactory<Object, Object> factory,
        KafkaTemplate<String, String> template) {
      RecordInterceptor<Object, Object> skipping =
          (record, consumer) -> record.value().equals("spam") ? null : record;
      factory.setContainerCustomizer(
          container -> {
            container.setRecordInterceptor(skipping);
            container.setBatchInterceptor(
                (batch, consumer) -> {
                  LOG.info("intercepted a batch of {}", batch.count());
                  return batch;
                });
            container.getContainerProperties().setDeliveryAttemptHeader(true);
          });
      template.setProducerInterceptor(new Stamp());
    }

    @Bean
    static DefaultErrorHandler errorHandler() {
      return new DefaultErrorHandler(
          (record, error) -> LOG.warn("gave up on {}", record.value()), new FixedBackOff(0, 1));
    }

    @KafkaListener(id = "stock", topics = "stock", batch = "true", autoStartup = "false")
    void count(List<String> items) {
      LOG.info("counted {}", items);
      if (items.contains("ghost")) {
        throw new IllegalStateException("cannot count it");
      }
    }

    @KafkaListener(id = "labels", topics = "labels")
    Mono<Void> print(String label) {
      return Mono.delay(Duration.ofMillis(1))
          .doOnNext(tick -> LOG.info("printed"))
          .then()
          .contextCapture();
    }

    @RetryableTopic(attempts = "2")
    @KafkaListener(id = "mail", topics = "mail")
    void mail(ConsumerRecord<String, String> record) {
      if (record.topic().equals("mail")) {
        throw new IllegalStateException("no stamps");
      }
    }
  }

  private static final class Stamp implements ProducerInterceptor<String, String> {
    @Override
    public ProducerRecord<String, String> onSend(ProducerRecord<String, String> record) {
      if (record.value().equals("stamped")) {
        record.headers().add("x-request-id", "own".getBytes(UTF_8));
      }
      return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception error) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  private static Running start(Class<?> main, String... properties) {
    return new Running(
        main,
        Stream.concat(
                Stream.of(properties),
                Stream.of(
                    "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString(),
                    "spring.kafka.consumer.fetch-max-wait=20ms",
                    "spring.kafka.consumer.auto-offset-reset=earliest"))
            .toArray(String[]::new));
  }

  @SuppressWarnings("unchecked")
  private static EntryView send(Running shop, String work, ProducerRecord<String, String> record) {
    return shop.inWork(work, () -> shop.bean(KafkaTemplate.class).send(record).join());
  }

  private static EntryView send(Running shop, String topic, String value) {
    return send(shop, "send " + value, new ProducerRecord<>(topic, value));
  }

  private static EntryView under(Running shop, EntryView sender, String message) {
    return shop.entry(
        entry -> entry.message().equals(message) && traceOf(entry).equals(traceOf(sender)));
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class WithOwnInterceptors {
    private Running shop;

    @BeforeAll
    void startShop() {
      shop = start(Customized.class, "topic=orders");
    }

    @AfterAll
    void stopShop() {
      shop.close();
    }

    @Test
    void record_hasOneEntryUnderItsProducersTrace() {
      EntryView sender = send(shop, "orders", "kettle");

      EntryView work = under(shop, sender, "orders process completed");

      assertThat(work.fields())
          .containsEntry("messagingSystem", "kafka")
          .containsEntry("messagingDestination", "orders");
      assertThat(work.fields().get("workId")).asString().matches("0@\\d+");
      assertThat(work.labels()).isEqualTo(sender.labels());
      assertThat(shop.entriesUnderTraceOf(sender))
          .extracting(EntryView::message)
          .containsExactlyInAnyOrder(sender.message(), "took kettle", work.message());
    }

    @Test
    void recordThatIsSentTwice_hasEachSendersTrace() {
      ProducerRecord<String, String> record = new ProducerRecord<>("orders", "tea");

      List<EntryView> senders = List.of(send(shop, "first", record), send(shop, "second", record));

      assertThat(senders).allMatch(sender -> under(shop, sender, "took tea") != null);
      assertThat(record.headers()).isEmpty();
    }

    @Test
    void ownInterceptors_stillDecide() {
      EntryView spam = send(shop, "orders", "spam");
      send(shop, "orders", "stamped");

      EntryView stamped = shop.entry("took stamped");

      assertThat(stamped.labels()).containsEntry("request_id", "own");
      assertThat(stamped.fields().get("headers").toString().toLowerCase())
          .containsOnlyOnce("x-request-id");
      assertThat(shop.entriesUnderTraceOf(spam)).noneMatch(line -> line.message().contains("took"));
    }

    @Test
    void failures_haveTheirAttempt_andTheErrorHandlersLines() {
      EntryView sender = send(shop, "orders", "poison");

      under(shop, send(shop, "orders", "antidote"), "orders process completed");

      List<EntryView> entries = shop.entriesUnderTraceOf(sender);
      assertThat(entries).extracting(EntryView::message).contains("gave up on poison");
      assertThat(entries)
          .filteredOn(entry -> entry.message().equals("orders process failed"))
          .allMatch(entry -> entry.severity() == Severity.ERROR)
          .allMatch(entry -> entry.fields().get("error").toString().contains("cannot take it"))
          .extracting(entry -> entry.fields().get("attempt").toString())
          .containsExactly("1", "2");
    }

    @Test
    void listenerThatReturnsAMono_canCaptureTheContext() {
      EntryView sender = send(shop, "labels", "fragile");

      assertThat(traceOf(shop.entry("printed"))).isEqualTo(traceOf(sender));
    }

    @Test
    void retryTopic_keepsTheTrace_andTellsTheAttempt() {
      EntryView sender = send(shop, "mail", "letter");

      EntryView retry = under(shop, sender, "mail-retry process completed");

      assertThat(retry.fields().get("attempt")).hasToString("2");
      assertThat(under(shop, sender, "mail process failed").fields().get("attempt"))
          .hasToString("1");
    }

    @Test
    void batch_joinsATraceOnlyIfAllItsRecordsHaveIt() {
      List<String> traces =
          List.of(traceOf(send(shop, "stock", "cup")), traceOf(send(shop, "stock", "pot")));
      shop.bean(KafkaListenerEndpointRegistry.class).getListenerContainer("stock").start();

      EntryView mixed = under(shop, shop.entry("counted [cup, pot]"), "stock process completed");
      assertThat(traceOf(mixed))
          .isNotIn(traces)
          .isEqualTo(traceOf(shop.entry("intercepted a batch of 2")));
      assertThat(mixed.fields()).containsEntry("producerTraces", traces);
      assertThat(mixed.fields().get("messageCount")).hasToString("2");

      EntryView sender = send(shop, "stock", "ghost");
      under(shop, sender, "gave up on ghost");
      assertThat(under(shop, sender, "stock process failed").fields())
          .doesNotContainKey("producerTraces");
    }

    @Test
    @SuppressWarnings("unchecked")
    void containerThatIsMadeLater_isCoveredToo() {
      var container =
          shop.bean(ConcurrentKafkaListenerContainerFactory.class).createContainer("late");
      container.getContainerProperties().setGroupId("late");
      container.setupMessageListener((MessageListener<?, ?>) record -> LOG.info("took it late"));
      shop.inWork("start", container::start);
      try {
        shop.bean(KafkaTemplate.class).send("late", "untraced");

        assertThat(traceOf(shop.entry("took it late")))
            .isEqualTo(traceOf(shop.entry("late process completed")))
            .isNotIn("none", traceOf(shop.entry("start completed")));
      } finally {
        container.stop();
      }
    }
  }

  @Test
  void besideATracer_noHeaderIsSentTwice_andTheEntryIsInItsSpan() {
    try (Running shop =
        start(
            Plain.class,
            Running.WITH_TRACER,
            "topic=traced",
            "spring.kafka.template.observation-enabled=true",
            "spring.kafka.listener.observation-enabled=true")) {
      send(shop, "traced", "kettle");

      EntryView line = shop.entry("took kettle");

      assertThat(line.fields()).containsEntry("headers", List.of("traceparent", "X-Request-Id"));
      assertThat(shop.entry("traced process completed").trace()).isEqualTo(line.trace());
    }
  }

  @Test
  void switchedOff_changesNoRecord() {
    try (Running shop = start(Plain.class, "topic=off", "sluice.kafka.enabled=false")) {
      send(shop, "off", "kettle");

      EntryView line = shop.entry("took kettle");

      assertThat(line.trace()).isNull();
      assertThat(line.fields()).containsEntry("headers", List.of());
    }
  }
}
