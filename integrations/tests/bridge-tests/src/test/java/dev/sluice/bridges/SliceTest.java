package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@WebFluxTest
@DirtiesContext
@Import(LogRecorder.class)
class SliceTest {
  @SpringBootConfiguration
  @RestController
  static class App {
    @Autowired LogClient client;

    @GetMapping("/hello")
    Mono<String> hello() {
      return client.logger("t").atInfo().write("greeted").thenReturn("hello");
    }
  }

  @Test
  void slice_hasAClient_andARecorderIfItAsks(
      @Autowired WebTestClient http, @Autowired LogRecorder recorder) {
    http.get().uri("/hello").exchange().expectBody(String.class).isEqualTo("hello");

    EntryView request = recorder.awaitEntry(entry -> entry.httpRequest() != null, Entries.PATIENCE);
    assertThat(recorder.entries())
        .filteredOn(entry -> request.trace().equals(entry.trace()))
        .extracting(EntryView::message)
        .containsExactly("greeted", "GET /hello 200");
  }
}
