package dev.sluice.webflux.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.RequestLogger;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Joins or begins a request's log, and tells it what only the exchange knows. */
public final class RequestFilter implements WebFilter, Ordered {
  public static final String CONTEXT_ATTRIBUTE = LogContext.class.getName();

  private static final boolean HAS_COROUTINES =
      ClassUtils.isPresent(
          "kotlinx.coroutines.reactor.ReactorContext", RequestFilter.class.getClassLoader());

  private final RequestLogger requests;

  public RequestFilter(RequestLogger requests) {
    this.requests = requests;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    Map<String, Object> attributes = exchange.getAttributes();
    if (HAS_COROUTINES) {
      CoroutineElement.addTo(attributes);
    }
    return Handling.within(
        requests,
        exchange.getRequest(),
        exchange.getResponse(),
        (log, context) -> {
          attributes.put(CONTEXT_ATTRIBUTE, log.joinSpan(context));
          log.route(() -> routeIn(attributes));
          return chain.filter(exchange);
        });
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  private static @Nullable String routeIn(Map<String, Object> attributes) {
    Object pattern = attributes.get(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
    return Objects.toString(
        pattern != null ? pattern : attributes.get(RouterFunctions.MATCHING_PATTERN_ATTRIBUTE),
        null);
  }
}
