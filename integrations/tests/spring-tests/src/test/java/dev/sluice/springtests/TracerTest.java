package dev.sluice.springtests;

import static dev.sluice.springtests.Running.traceOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Mono;

/** Spring starts a span for a scheduled run only after Sluice has begun its unit of work. */
class TracerTest {
  private static final Logger LOG = LoggerFactory.getLogger("shop");

  private static Service service;
  private static Running shop;

  @EnableAutoConfiguration
  @EnableScheduling
  @EnableAsync
  @Import(Mailer.class)
  static class Jobs {
    @Autowired RestClient.Builder rest;
    @Autowired Mailer mailer;

    @Scheduled(initialDelay = 0)
    void sweep() {
      rest.build().get().uri(service.url()).retrieve().toBodilessEntity();
      mailer.send();
      fail("sweep");
    }

    @Scheduled(initialDelay = 0)
    Mono<?> poll() {
      return Mono.delay(Duration.ofMillis(1)).doOnNext(tick -> fail("poll"));
    }

    private static void fail(String job) {
      LOG.info(job);
      throw new IllegalStateException(job + " broke");
    }
  }

  static class Mailer {
    @Async
    void send() {
      LOG.info("mailed");
    }
  }

  @BeforeAll
  static void start() throws IOException {
    service = new Service();
    shop =
        new Running(
            Jobs.class, Running.WITH_TRACER, "logging.level.org.springframework.scheduling=WARN");
  }

  @AfterAll
  static void stop() {
    shop.close();
    service.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sweep", "poll"})
  void scheduledRun_isInTheTracersSpan(String job) {
    EntryView failure =
        shop.entry(
            entry -> String.valueOf(entry.fields().get("stack_trace")).contains(job + " broke"));

    assertThat(shop.entry("Jobs." + job + " failed").trace())
        .matches(span -> span.sampled())
        .isEqualTo(shop.entry(job).trace())
        .isEqualTo(failure.trace());
  }

  @Test
  void callAndAsyncMethod_haveTheTracersTrace_once() {
    String trace = traceOf(shop.entry("sweep"));

    assertThat(service.received.get("traceparent")).singleElement().asString().contains(trace);
    assertThat(service.received.get("X-Request-Id")).hasSize(1);
    assertThat(traceOf(shop.entry("mailed"))).isEqualTo(trace);
  }
}
