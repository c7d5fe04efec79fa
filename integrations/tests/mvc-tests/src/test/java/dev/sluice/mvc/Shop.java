package dev.sluice.mvc;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import java.io.FileNotFoundException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.core.publisher.Mono;

/** An application that has the starter on its class path, and does nothing to set it up. */
@SpringBootConfiguration
@EnableAutoConfiguration
@RestController
class Shop {
  private static final Logger SLF4J = LoggerFactory.getLogger("shop");

  private final ReactiveLogger log;

  Shop(LogClient client) {
    this.log = client.logger("shop.orders");
  }

  @GetMapping("/orders/{id}")
  String order(@PathVariable("id") String id) {
    SLF4J.info("bridged {}", id);
    log.atInfo().log("own {}", id);
    return id;
  }

  @GetMapping("/later/{id}")
  Callable<String> later(@PathVariable("id") String id) {
    return () -> order(id);
  }

  @GetMapping("/reactive/{id}")
  Mono<String> reactive(@PathVariable("id") String id) {
    return Mono.delay(Duration.ofMillis(1)).map(tick -> order(id));
  }

  @GetMapping("/fail")
  String fail() {
    throw new IllegalStateException("out of stock");
  }

  @GetMapping("/export/{bytes}")
  StreamingResponseBody export(@PathVariable("bytes") int bytes) {
    return out -> {
      out.write(new byte[bytes]);
      throw new FileNotFoundException();
    };
  }

  @GetMapping("/fail-later")
  Callable<String> failLater() {
    return this::fail;
  }
}
