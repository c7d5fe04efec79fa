package dev.sluice.mvc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.sluice.EntryView;
import dev.sluice.LogRecorder;
import dev.sluice.Severity;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import reactor.core.publisher.Mono;

/** A trace reaches tasks and other services, and each scheduled run has one of its own. */
@SuppressWarnings("removal")
class BeyondRequestsTest {
  private static final Logger LOG = LoggerFactory.getLogger("shop");
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final ThreadLocal<String> DECORATED = new ThreadLocal<>();

  @EnableAutoConfiguration
  @EnableAsync
  @EnableScheduling
  @Import({LogRecorder.class, Mailer.class, Jobs.class})
  static class Application {
    @Bean
    TaskDecorator decorator() {
      return task ->
          () -> {
            DECORATED.set("decorated");
            task.run();
          };
    }

    /** These are no default candidates, so Boot still makes its own. */
    @Bean(defaultCandidate = false)
    Executor plain() {
      return task -> new Thread(task).start();
    }

    @Bean
    SchedulingConfigurer ownScheduler() {
      SimpleAsyncTaskScheduler scheduler = new SimpleAsyncTaskScheduler();
      scheduler.setThreadNamePrefix("own-");
      return registrar -> registrar.setTaskScheduler(scheduler);
    }
  }

  static class Mailer {
    @Async
    public void send(BlockingQueue<String> go) throws InterruptedException {
      LOG.info("{} {}", go.take(), DECORATED.get());
    }

    @Async("plain")
    public void fail() {
      LOG.info("trying");
      throw new IllegalStateException("no stamps");
    }
  }

  static class Jobs {
    final AtomicInteger idleRuns = new AtomicInteger();
    private final AtomicInteger sweeps = new AtomicInteger();
    private final AtomicInteger polls = new AtomicInteger();

    @Scheduled(fixedDelay = 20)
    void sweep() {
      step("sweep", sweeps.incrementAndGet());
    }

    @Scheduled(fixedRate = 20)
    Mono<?> poll() {
      return Mono.delay(Duration.ofMillis(1))
          .doOnNext(tick -> step("poll", polls.incrementAndGet()));
    }

    private void step(String job, int run) {
      if (run > 2) {
        idleRuns.incrementAndGet();
        return;
      }
      LOG.info("{} {}", job, run);
      if (run == 2) {
        throw new IllegalStateException(job + " broke");
      }
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class Started {
    ConfigurableApplicationContext application;
    LogRecorder recorder;

    abstract List<String> properties();

    @BeforeAll
    void start() {
      application =
          new SpringApplicationBuilder(Application.class)
              .web(WebApplicationType.NONE)
              .properties(
                  "spring.main.banner-mode=off",
                  "logging.level.root=INFO",
                  "spring.task.execution.mode=force",
                  "sluice.logback.keep-console=false",
                  "sluice.log4j2.keep-console=false")
              .properties(properties().toArray(String[]::new))
              .run();
      recorder = application.getBean(LogRecorder.class);
    }

    @AfterAll
    void stop() {
      application.close();
    }

    /** Runs the task as a unit of work, and returns that unit's entry. */
    EntryView inWork(String name, Runnable task) {
      application.getBean(WorkLogging.class).run(Work.named(name), task);
      return entry(name + " completed");
    }

    EntryView entry(String message) {
      return entry(entry -> entry.message().equals(message));
    }

    EntryView entry(Predicate<EntryView> matches) {
      return recorder.awaitEntry(matches, PATIENCE);
    }

    EntryView lineWithStackTrace(String text) {
      return entry(entry -> String.valueOf(entry.fields().get("stack_trace")).contains(text));
    }
  }

  abstract static class Tasks extends Started {
    @Test
    void bootsExecutor_keepsItsDecorator_andLeavesNoContextBehind() {
      Executor executor = application.getBean("applicationTaskExecutor", Executor.class);

      EntryView work =
          inWork("submit", () -> executor.execute(() -> LOG.info("task {}", DECORATED.get())));
      assertThat(entry("task decorated").trace()).isEqualTo(work.trace());
      executor.execute(() -> LOG.info("next task"));

      assertThat(entry("next task").trace()).isNull();
    }

    @Test
    void asyncMethod_thatOutlastsItsCaller_hasItsTrace() {
      BlockingQueue<String> go = new LinkedBlockingQueue<>();

      EntryView work =
          inWork(
              "order",
              () -> {
                try {
                  application.getBean(Mailer.class).send(go);
                } catch (InterruptedException impossible) {
                  throw new AssertionError(impossible);
                }
              });
      go.add("mail");

      assertThat(entry("mail decorated").trace()).isEqualTo(work.trace());
    }
  }

  @Nested
  class OnVirtualThreadsWithBootsPropagation extends Tasks {
    @Override
    List<String> properties() {
      return List.of(
          "spring.threads.virtual.enabled=true", "spring.task.execution.propagate-context=true");
    }
  }

  @Nested
  class WithNoSetting extends Tasks {
    private final BlockingQueue<Headers> received = new LinkedBlockingQueue<>();
    private HttpServer service;
    private String url;

    @Override
    List<String> properties() {
      return List.of("spring.task.execution.pool.core-size=1");
    }

    @BeforeAll
    void startService() throws IOException {
      service = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
      service.createContext(
          "/",
          exchange -> {
            exchange.getRequestBody().readAllBytes();
            received.add(exchange.getRequestHeaders());
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
          });
      service.start();
      url = "http://127.0.0.1:" + service.getAddress().getPort();
    }

    @AfterAll
    void stopService() {
      service.stop(0);
    }

    @Test
    void asyncMethod_onAnyExecutor_hasItsFailureUnderTheTrace() {
      EntryView work = inWork("complain", application.getBean(Mailer.class)::fail);

      assertThat(entry("trying").trace()).isEqualTo(work.trace());
      assertThat(lineWithStackTrace("no stamps").trace()).isEqualTo(work.trace());
    }

    @ParameterizedTest
    @ValueSource(strings = {"sweep", "poll"})
    void scheduledRun_hasItsOwnTrace_andNoEntryIfIdle(String job) {
      EntryView completed = entry("Jobs." + job + " completed");
      EntryView failed = entry("Jobs." + job + " failed");
      AtomicInteger idleRuns = application.getBean(Jobs.class).idleRuns;
      int before = idleRuns.get();
      await().atMost(PATIENCE).until(() -> idleRuns.get() > before + 4);

      assertThat(completed.trace().traceId()).isNotEqualTo(failed.trace().traceId());
      assertThat(failed.severity()).isEqualTo(Severity.ERROR);
      assertThat(entry(job + " 1").trace()).isEqualTo(completed.trace());
      assertThat(entry(job + " 2").trace()).isEqualTo(failed.trace());
      assertThat(lineWithStackTrace(job + " broke").trace()).isEqualTo(failed.trace());
      assertThat(recorder.entries())
          .filteredOn(entry -> ("Jobs." + job).equals(entry.fields().get("work")))
          .hasSize(2);
    }

    @Test
    void scheduledRun_staysOnTheApplicationsScheduler() {
      assertThat(entry("sweep 1").fields().get("thread")).asString().startsWith("own-");
    }

    @Test
    void restClientAndRestTemplate_passTheContextOn() throws ReflectiveOperationException {
      Object builder = application.getBean("restTemplateBuilder"); // Its package differs in Boot 3.
      RestTemplate template = (RestTemplate) builder.getClass().getMethod("build").invoke(builder);

      EntryView work =
          inWork(
              "call",
              () -> {
                template.delete(url);
                rest().build().get().uri(url).retrieve().toBodilessEntity();
              });

      assertThat(List.of(received.remove(), received.remove()))
          .allSatisfy(
              headers -> {
                assertThat(headers.get("traceparent"))
                    .singleElement()
                    .asString()
                    .contains(work.trace().traceId());
                assertThat(headers.get("X-Request-Id"))
                    .containsExactly(work.labels().get("request_id"));
              });
    }

    @Test
    void headersOfTheCallerAndOfInterceptors_replaceSluices() {
      RestClient client =
          rest()
              .requestInterceptor(
                  (request, body, next) -> {
                    request.getHeaders().add("traceparent", "the interceptor's");
                    return next.execute(request, body);
                  })
              .build();

      inWork(
          "own headers",
          () ->
              client.get().uri(url).header("x-request-id", "a", "b").retrieve().toBodilessEntity());

      Headers headers = received.remove();
      assertThat(headers.get("traceparent")).containsExactly("the interceptor's");
      assertThat(String.join(",", headers.get("X-Request-Id"))).isEqualTo("a,b");
    }

    @Test
    void streamedBody_isStillNotBuffered() {
      RestClient client = rest().requestFactory(new SimpleClientHttpRequestFactory()).build();

      inWork(
          "upload",
          () ->
              client
                  .post()
                  .uri(url)
                  .body(out -> out.write("tea".getBytes(UTF_8)))
                  .retrieve()
                  .toBodilessEntity());

      assertThat(received.remove())
          .containsKey("Traceparent")
          .containsEntry("Transfer-encoding", List.of("chunked"));
    }

    private RestClient.Builder rest() {
      return application.getBean(RestClient.Builder.class);
    }
  }

  @Nested
  class SwitchedOff extends Started {
    @Override
    List<String> properties() {
      return Stream.of("async", "scheduled", "rest-client")
          .map(part -> "sluice." + part + ".enabled=false")
          .toList();
    }

    @Test
    void nothingIsPassedOn() {
      inWork("complain", application.getBean(Mailer.class)::fail);
      application
          .getBean(RestClient.Builder.class)
          .requestInitializers(initializers -> assertThat(initializers).isEmpty());

      assertThat(Stream.of("trying", "sweep 1", "poll 1").map(line -> entry(line).trace()))
          .containsOnlyNulls();
    }
  }
}
