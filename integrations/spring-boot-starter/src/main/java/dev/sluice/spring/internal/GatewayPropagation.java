package dev.sluice.spring.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.TraceHeaders;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.webflux.WebFluxLogging;
import java.util.ArrayList;
import java.util.List;
import org.springframework.cloud.gateway.filter.GatewayFilterChain;
import org.springframework.cloud.gateway.filter.GlobalFilter;
import org.springframework.cloud.gateway.filter.headers.HttpHeadersFilter;
import org.springframework.cloud.gateway.route.Route;
import org.springframework.cloud.gateway.support.ServerWebExchangeUtils;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Makes a gateway pass on the trace and the request id that Sluice made up. What the caller sent is
 * the route's business, which may forward, change or remove it.
 */
final class GatewayPropagation {
  private static final String RECEIVED = Identity.class.getName();

  private GatewayPropagation() {}

  /** Which parts of a request's identity its headers have. */
  private record Identity(boolean hasTrace, boolean hasId) {
    static Identity of(HttpHeaders headers) {
      return new Identity(
          TraceHeaders.read(headers::getFirst) != null,
          headers.getFirst(Propagation.REQUEST_ID) != null);
    }
  }

  /** Sees the request before the route's filters do. */
  static final class Entering implements GlobalFilter, Ordered {
    @Override
    public int getOrder() {
      return HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, GatewayFilterChain chain) {
      RequestLog log = RequestLog.of(WebFluxLogging.contextOf(exchange));
      if (log != null) {
        Route route = exchange.getAttribute(ServerWebExchangeUtils.GATEWAY_ROUTE_ATTR);
        if (route != null) {
          log.route(route::getId);
        }
        exchange
            .getAttributes()
            .putIfAbsent(RECEIVED, Identity.of(exchange.getRequest().getHeaders()));
        exchange
            .getResponse()
            .beforeCommit(
                () -> Mono.fromRunnable(() -> keepOneId(exchange.getResponse().getHeaders(), log)));
      }
      return chain.filter(exchange);
    }

    /** The gateway adds the service's headers to Sluice's. The service's id is the one to stay. */
    private static void keepOneId(HttpHeaders answer, RequestLog log) {
      List<String> ids = new ArrayList<>(answer.getValuesAsList(Propagation.REQUEST_ID));
      if (ids.size() > 1 && ids.remove(log.requestId())) {
        answer.put(Propagation.REQUEST_ID, ids);
      }
    }
  }

  /** Sees the headers after the route's filters, and leaves those of a tracer as they are. */
  static final class Leaving implements HttpHeadersFilter, Ordered {
    @Override
    public int getOrder() {
      return LOWEST_PRECEDENCE;
    }

    @Override
    public HttpHeaders filter(HttpHeaders given, ServerWebExchange exchange) {
      Identity received = exchange.getAttribute(RECEIVED);
      if (received == null) {
        return given;
      }
      Identity sent = Identity.of(given);
      HttpHeaders headers = new HttpHeaders();
      given.forEach(headers::addAll);
      LogContext context = WebFluxLogging.contextOf(exchange);
      context.writeHeaders(
          (name, value) -> {
            boolean isThere =
                name.equals(Propagation.REQUEST_ID)
                    ? received.hasId || sent.hasId
                    : received.hasTrace || sent.hasTrace;
            if (!isThere) {
              headers.set(name, value);
            }
          });
      return headers;
    }
  }
}
