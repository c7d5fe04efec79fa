package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.http.RequestLogging;
import dev.sluice.webflux.WebFluxLogging;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.WebFilter;

/** Request logging for the server, and propagation for {@code WebClient}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(WebClient.class)
public final class WebFluxConfiguration {
  WebFluxConfiguration() {}

  /** Not a {@code WebClientCustomizer}, which Boot 3 and 4 have in different packages. */
  @Bean
  @IfEnabled("sluice.web-client.enabled")
  static BeanPostProcessor sluiceWebClientPropagation(
      ObjectProvider<Settings> settings, ObjectProvider<LogClient> client) {
    SingletonSupplier<ExchangeFilterFunction> filter =
        SingletonSupplier.of(
            () ->
                settings.getObject().properties().webClient().logCalls()
                    ? WebFluxLogging.propagate(client.getObject().logger("http.client"))
                    : WebFluxLogging.propagate());
    return new BeanPostProcessor() {
      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof WebClient.Builder builder) {
          builder.filters(
              filters -> {
                filters.remove(filter.obtain()); // One builder can be two beans.
                filters.add(filter.obtain());
              });
        }
        return bean;
      }
    };
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @IfEnabled("sluice.requests.enabled")
  static final class Server {

    @Bean
    @ConditionalOnMissingBean(name = "sluiceWebFilter")
    WebFilter sluiceWebFilter(RequestLogging logging) {
      return WebFluxLogging.filter(logging);
    }

    @Bean
    @ConditionalOnMissingBean(name = "sluiceHttpHandlerDecorator")
    HttpHandlerDecoratorFactory sluiceHttpHandlerDecorator(RequestLogging logging) {
      return WebFluxLogging.decorator(logging);
    }
  }
}
