package dev.sluice.spring.internal;

import dev.sluice.http.RequestLogging;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.servlet.ServletLogging;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Request logging for Spring MVC and other servlets. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@IfEnabled("sluice.requests.enabled")
public final class ServletConfiguration {
  ServletConfiguration() {}

  @Bean
  @ConditionalOnMissingBean(name = "sluiceFilter")
  FilterRegistrationBean<Filter> sluiceFilter(RequestLogging logging) {
    return registration("sluiceFilter", logging, Ordered.HIGHEST_PRECEDENCE);
  }

  /** Just behind Boot's filter for observations, where the request learns of its span. */
  @Bean
  @ConditionalOnClass(name = "io.micrometer.tracing.Tracer")
  FilterRegistrationBean<Filter> sluiceSpanFilter(RequestLogging logging) {
    return registration("sluiceSpanFilter", logging, Ordered.HIGHEST_PRECEDENCE + 2);
  }

  private static FilterRegistrationBean<Filter> registration(
      String name, RequestLogging logging, int order) {
    FilterRegistrationBean<Filter> filter =
        new FilterRegistrationBean<>(ServletLogging.filter(logging));
    filter.setName(name);
    filter.setOrder(order);
    filter.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR);
    return filter;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(WebMvcConfigurer.class)
  static final class Mvc {
    @Bean
    WebMvcConfigurer sluiceCallables() {
      return new WebMvcConfigurer() {
        @Override
        public void configureAsyncSupport(AsyncSupportConfigurer async) {
          async.registerCallableInterceptors(new InRequestContext());
        }
      };
    }
  }

  /** Runs a controller's {@code Callable} or streaming body in its request's context. */
  private static final class InRequestContext implements CallableProcessingInterceptor {
    @Override
    public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
      ServletRequest servlet = request.getNativeRequest(ServletRequest.class);
      ThreadContext.set(servlet == null ? null : ServletLogging.contextOf(servlet));
    }

    @Override
    public <T> void postProcess(
        NativeWebRequest request, Callable<T> task, @Nullable Object result) {
      ThreadContext.set(null);
    }
  }
}
