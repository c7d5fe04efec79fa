package dev.sluice.springtests;

import static dev.sluice.springtests.Running.traceOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryView;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.context.annotation.Bean;
import reactor.netty.http.client.HttpClient;

class GatewayTest {
  private static final String TRACEPARENT = "00-" + "ab".repeat(16) + "-" + "cd".repeat(8) + "-01";
  private static final String ID = "X-Request-Id";

  private static Service service;
  private static Running gateway;
  private static Running traced;

  @EnableAutoConfiguration
  static class Gateway {
    @Bean
    RouteLocator routes(RouteLocatorBuilder routes) {
      return routes
          .routes()
          .route(
              "partner",
              route ->
                  route
                      .path("/partner")
                      .filters(
                          all -> all.removeRequestHeader("traceparent").removeRequestHeader(ID))
                      .uri(service.url()))
          .route("orders", route -> route.path("/**").uri(service.url()))
          .build();
    }
  }

  @BeforeAll
  static void start() throws IOException {
    service = new Service();
    gateway = startGateway("server.port=0");
    traced = startGateway(Running.WITH_TRACER);
  }

  @AfterAll
  static void stop() {
    traced.close(); // Not earlier, since it stops the event loops of both.
    gateway.close();
    service.close();
  }

  @Test
  void traceAndIdThatSluiceMadeUp_arePassedOn() {
    List<String> answered = get(gateway, "/new", "traceparent", "malformed");

    EntryView request = gateway.entry("GET /new 204");
    assertThat(request.fields()).containsEntry("route", "orders");
    assertThat(service.received.get("traceparent"))
        .singleElement()
        .asString()
        .contains(traceOf(request));
    assertThat(service.received.get(ID))
        .containsExactly(request.labels().get("request_id"))
        .isEqualTo(answered);
  }

  @Test
  void callersHeaders_areForwardedAsTheyAre() {
    assertThat(get(gateway, "/known", "traceparent", TRACEPARENT, ID, "r-1"))
        .containsExactly("r-1");

    assertThat(service.received.get("traceparent")).containsExactly(TRACEPARENT);
    assertThat(service.received.get(ID)).containsExactly("r-1");
  }

  @Test
  void headersThatARouteRemoves_stayRemoved() {
    assertThat(get(gateway, "/partner", "traceparent", TRACEPARENT, ID, "r-2"))
        .containsExactly("r-2");

    assertThat(service.received).doesNotContainKeys("traceparent", ID);
  }

  @Test
  void servicesOwnId_isTheOnlyOneInTheAnswer() {
    assertThat(get(gateway, "/own")).containsExactly("the-services");
  }

  @Test
  void besideATracer_noHeaderIsSentTwice() {
    get(traced, "/traced");

    assertThat(service.received.get("traceparent"))
        .singleElement()
        .asString()
        .contains(traceOf(traced.entry("GET /traced 204")));
  }

  private static Running startGateway(String property) {
    return new Running(
        Gateway.class,
        property,
        "spring.main.web-application-type=reactive",
        "spring.cloud.gateway.server.webflux.enabled=true");
  }

  /** Returns the request ids of the answer. */
  private static List<String> get(Running from, String path, String... headers) {
    return HttpClient.newConnection()
        .headers(
            all -> {
              for (int i = 0; i < headers.length; i += 2) {
                all.add(headers[i], headers[i + 1]);
              }
            })
        .get()
        .uri("http://127.0.0.1:" + from.property("local.server.port") + path)
        .response()
        .block()
        .responseHeaders()
        .getAll(ID);
  }
}
