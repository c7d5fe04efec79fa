package dev.sluice.bridges;

import dev.sluice.LogClient;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** An application that has the starter on its class path, and does nothing to set it up. */
@EnableAutoConfiguration
@RestController
class Shop implements InitializingBean, DisposableBean {
  private static final Logger SLF4J = LoggerFactory.getLogger("shop");

  private final ObjectProvider<LogClient> client;
  private final WebClient outgoing;

  Shop(ObjectProvider<LogClient> client, WebClient.Builder outgoing) {
    this.client = client;
    this.outgoing = outgoing.build();
  }

  @Override
  public void afterPropertiesSet() {
    SLF4J.info("bean started");
  }

  @Override
  public void destroy() {
    SLF4J.info("bean stopped");
  }

  @GetMapping("/orders/{id}")
  Mono<String> order(@PathVariable("id") String id) {
    return Mono.delay(Duration.ofMillis(2))
        .doOnNext(tick -> SLF4J.info("bridged {}", id))
        .then(client.getObject().logger("shop").atInfo().write("own {}", id))
        .thenReturn(id);
  }

  @GetMapping("/fail")
  String fail() {
    throw new IllegalStateException("out of stock");
  }

  @GetMapping("/relay")
  Mono<String> relay(ServerHttpRequest request) {
    return outgoing
        .get()
        .uri("http://127.0.0.1:" + request.getLocalAddress().getPort() + "/headers")
        .retrieve()
        .bodyToMono(String.class);
  }

  @GetMapping("/headers")
  String headers(
      @RequestHeader("traceparent") List<String> traces, @RequestHeader("x-request-id") String id) {
    return String.join("+", traces) + " " + id;
  }
}
