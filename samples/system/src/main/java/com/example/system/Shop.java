package com.example.system;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.kafka.test.EmbeddedKafkaBroker;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

/**
 * Starts a broker and the five services in this JVM, on loopback. Each has its own client, and logs
 * with that, since a JVM's SLF4J lines can go to only one of them.
 */
final class Shop {
  private final Map<String, String> emulator;
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final HttpClient toGateway;

  /** Takes the variables that point a client at the emulator. */
  Shop(Map<String, String> emulator) throws IOException {
    this.emulator = emulator;
    // Boot would reset Logback under the running broker.
    System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
    EmbeddedKafkaBroker broker = new EmbeddedKafkaKraftBroker(1, 1, Shipping.TOPIC);
    broker.brokerProperties(
        Map.of("group.initial.rebalance.delay.ms", "0", "offsets.topic.num.partitions", "1"));
    broker.afterPropertiesSet();
    closers.push(broker::destroy);
    String kafka = "spring.kafka.bootstrap-servers=" + broker.getBrokersAsString();

    Bank bank = new Bank(client("bank"));
    closers.push(bank::close);
    Payments payments = new Payments(client("payments"), bank.port());
    closers.push(payments::close);
    boot("shipping", Shipping.class, kafka, "spring.main.web-application-type=none");
    String orders =
        urlOf(
            boot(
                "orders", Orders.class, kafka, "payments.url=http://127.0.0.1:" + payments.port()));
    toGateway =
        HttpClient.create().baseUrl(urlOf(boot("gateway", Gateway.class, "orders.url=" + orders)));
  }

  /** Gives the status of the gateway's answer. */
  Mono<Integer> checkOut(int order) {
    return toGateway
        .post()
        .uri("/orders/" + order + "/checkout")
        .responseSingle((head, body) -> body.then(Mono.just(head.status().code())))
        .timeout(Duration.ofMinutes(1));
  }

  /** Stops the services from the gateway inwards. Each client delivers what it still has. */
  void stop() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private LogClient client(String service) {
    LogClient client = LogClient.builder(service).environment(emulator).build();
    closers.push(client::close);
    return client;
  }

  private ConfigurableApplicationContext boot(String service, Class<?> main, String... properties) {
    ConfigurableApplicationContext application =
        new SpringApplicationBuilder(main)
            .properties(properties)
            .properties(
                "spring.application.name=" + service,
                "spring.cloud.gateway.server.webflux.enabled=" + (main == Gateway.class),
                "sluice.project-id=" + emulator.get("GOOGLE_CLOUD_PROJECT"),
                "sluice.emulator-host=" + emulator.get("LOGGING_EMULATOR_HOST"))
            .run();
    closers.push(application::close);
    return application;
  }

  private static String urlOf(ConfigurableApplicationContext application) {
    return "http://127.0.0.1:"
        + requireNonNull(application.getEnvironment().getProperty("local.server.port"));
  }
}
