package dev.sluice.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.ReactiveLogger;
import dev.sluice.reactornetty.ReactorNettyLogging;
import dev.sluice.servlet.ServletLogging;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * The service of {@link Stack} as a servlet, without {@code /socket}. Exceptions go to an error
 * page, and {@code /unmapped} to the container's own. {@code /orders/{id}} takes an async dispatch.
 */
final class ServletService extends HttpServlet {
  private final Stack.Parts parts;

  private ServletService(Stack.Parts parts) {
    this.parts = parts;
  }

  static void install(ServletContext context, Stack.Parts parts) {
    var filter = context.addFilter("sluice", ServletLogging.filter(parts.logging()));
    filter.setAsyncSupported(true);
    filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    var servlet = context.addServlet("service", new ServletService(parts));
    servlet.setAsyncSupported(true);
    servlet.addMapping("/", "/orders/*", "/log/*");
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String[] path = request.getRequestURI().split("/");
    switch (path[1]) {
      case "orders" -> order(path[2], request, response);
      case "log" -> {
        parts.logEach(path[2]).block();
        response.setStatus(Integer.parseInt(path[3]));
      }
      case "throw" -> throw new IllegalStateException("broken");
      case "invalid" -> throw new ArithmeticException();
      case "error" -> request.startAsync().dispatch("/throw");
      case "abandon" -> {
        request.startAsync();
        throw new IllegalStateException("broken");
      }
      case "poll" -> poll(request, response);
      case "page" -> {
        response.setStatus(Integer.parseInt(path[2]));
        send("sorry", response);
      }
      case "grpc" -> {
        response.setContentType("application/grpc");
        response.setTrailerFields(() -> Map.of("grpc-status", path[2]));
        response.getOutputStream().print("x");
        response.flushBuffer();
      }
      case "slow" -> parts.waitForGate().block();
      case "stream" -> stream(response);
      case "echo" -> send(new String(request.getInputStream().readAllBytes(), UTF_8), response);
      case "call" -> send(call(path[2], request), response);
      default -> response.sendError(404);
    }
  }

  private void order(String id, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    ReactiveLogger log = parts.log().with("orderId", id);
    if (request.getDispatcherType() == DispatcherType.ASYNC) {
      log.atInfo().log("after");
      send("order " + id, response);
      return;
    }
    AsyncContext async = request.startAsync();
    async.start(
        () -> {
          log.atInfo().log("before");
          Mono.delay(Duration.ofMillis(id.hashCode() & 3))
              .publishOn(Schedulers.boundedElastic())
              .subscribe(tick -> async.dispatch());
        });
  }

  /** Only a write tells a servlet that its client has left. */
  private void stream(HttpServletResponse response) throws IOException {
    response.getOutputStream().print("first");
    while (!parts.gate().isDone()) {
      response.getOutputStream().print(" ");
      response.flushBuffer();
      parts.waitForGate().take(Duration.ofMillis(5)).block();
    }
    response.getOutputStream().print("last");
  }

  /** Answers whether the container's view of the asynchronous request is the usual one. */
  private static void poll(HttpServletRequest request, HttpServletResponse response) {
    AsyncContext async = request.startAsync();
    boolean usual = async == request.getAsyncContext() && async.hasOriginalRequestAndResponse();
    async.setTimeout(500); // Jetty ignores one that expires while it is still scheduling it.
    async.addListener(
        new AsyncListener() {
          @Override
          public void onTimeout(AsyncEvent event) throws IOException {
            send(String.valueOf(usual && event.getAsyncContext() == async), response);
            async.complete();
          }

          @Override
          public void onComplete(AsyncEvent event) {}

          @Override
          public void onError(AsyncEvent event) {}

          @Override
          public void onStartAsync(AsyncEvent event) {}
        });
  }

  private String call(String port, HttpServletRequest request) {
    return ReactorNettyLogging.propagate(ReactorNettyService.httpClient(), parts.log())
        .get()
        .uri("http://127.0.0.1:" + port + "/stock?token=secret")
        .responseContent()
        .aggregate()
        .asString()
        .contextWrite(ServletLogging.contextOf(request)::storeIn)
        .block();
  }

  private static void send(String body, HttpServletResponse response) throws IOException {
    response.setContentLength(body.length());
    response.getWriter().print(body);
    response.flushBuffer();
  }
}
