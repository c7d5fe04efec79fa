package dev.sluice.contract;

import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.reactornetty.internal.ServerHooks;
import dev.sluice.webflux.WebFluxLogging;
import java.time.Duration;
import java.util.Map;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.config.DelegatingWebFluxConfiguration;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerResponse;

/** The service of {@link Stack} on WebFlux, with annotated and functional endpoints. */
@RestController
final class WebFluxService {
  private final Stack.Parts parts;
  private final WebClient outgoing;

  private WebFluxService(Stack.Parts parts) {
    this.parts = parts;
    this.outgoing =
        WebClient.builder()
            .clientConnector(new ReactorClientHttpConnector(ReactorNettyService.httpClient()))
            .filter(WebFluxLogging.propagate(parts.log()))
            .build();
  }

  static Stack.Running start(Stack.Parts parts) {
    // As the starter does.
    return serve(
        ServerHooks.watchRefusals(
            ReactorNettyService.server(), ClientAccess.requestsOf(parts.logging())),
        builder(parts).httpHandlerDecorator(WebFluxLogging.decorator(parts.logging())).build());
  }

  static Stack.Running serve(HttpHandler handler) {
    return serve(ReactorNettyService.server(), handler);
  }

  private static Stack.Running serve(HttpServer netty, HttpHandler handler) {
    DisposableServer server = netty.handle(new ReactorHttpHandlerAdapter(handler)).bindNow();
    return new Stack.Running(server.port(), server::disposeNow);
  }

  /** Has the filter, but not the decorator. */
  static WebHttpHandlerBuilder builder(Stack.Parts parts) {
    WebSocketHandler echo =
        session ->
            session.send(
                session.receive().map(frame -> session.textMessage(frame.getPayloadAsText())));
    WebExceptionHandler logErrors =
        (exchange, error) -> parts.log().atInfo().write("error handler").then(Mono.error(error));
    AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    context.register(DelegatingWebFluxConfiguration.class);
    context.registerBean(WebFluxService.class, () -> new WebFluxService(parts));
    context.registerBean(WebFilter.class, () -> WebFluxLogging.filter(parts.logging()));
    context.registerBean(RouterFunction.class, () -> functional(parts));
    context.registerBean(
        HandlerMapping.class,
        () -> new SimpleUrlHandlerMapping(Map.of("/socket", echo), Ordered.HIGHEST_PRECEDENCE));
    context.refresh();
    return WebHttpHandlerBuilder.applicationContext(context)
        .exceptionHandlers(handlers -> handlers.add(0, logErrors));
  }

  private static RouterFunction<ServerResponse> functional(Stack.Parts parts) {
    return RouterFunctions.route()
        .GET(
            "/log/{severities}/{status}",
            request ->
                parts
                    .logEach(request.pathVariable("severities"))
                    .then(
                        ServerResponse.status(Integer.parseInt(request.pathVariable("status")))
                            .build()))
        .build();
  }

  @GetMapping("/orders/{id}")
  Mono<String> order(@PathVariable("id") String id) {
    return parts.findOrder(id);
  }

  @GetMapping("/throw")
  String failAtOnce() {
    throw new IllegalStateException("broken");
  }

  @GetMapping("/error")
  Mono<String> failLater() {
    return Mono.delay(Duration.ofMillis(1)).then(Mono.error(new IllegalStateException("broken")));
  }

  @GetMapping("/invalid")
  String invalid() {
    throw new ArithmeticException();
  }

  @ExceptionHandler(ArithmeticException.class)
  ResponseEntity<Void> unprocessable() {
    return new ResponseEntity<>(HttpStatusCode.valueOf(422));
  }

  @GetMapping("/grpc/{code}")
  Flux<String> grpc(@PathVariable("code") String code, ServerHttpResponse response) {
    response.getHeaders().set("trailer", "grpc-status");
    HttpServerResponse netty = ServerHttpResponseDecorator.getNativeResponse(response);
    netty.trailerHeaders(trailers -> trailers.set("grpc-status", code));
    return Flux.just("x", "y");
  }

  @GetMapping("/large")
  String large() {
    return "x".repeat(50_000);
  }

  @GetMapping("/slow")
  Mono<String> slow() {
    return parts.waitForGate().thenReturn("done");
  }

  @GetMapping(path = "/stream", produces = "text/event-stream")
  Flux<String> stream() {
    return Flux.concat(Mono.just("first"), parts.waitForGate().thenReturn("last"));
  }

  @PostMapping("/echo")
  Mono<String> echo(@RequestBody Mono<String> body) {
    return body;
  }

  @GetMapping("/call/{port}")
  Mono<String> call(@PathVariable("port") int port) {
    return outgoing
        .get()
        .uri("http://127.0.0.1:" + port + "/stock?token=secret")
        .retrieve()
        .bodyToMono(String.class);
  }
}
