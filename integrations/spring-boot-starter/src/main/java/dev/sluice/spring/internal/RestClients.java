package dev.sluice.spring.internal;

import dev.sluice.CurrentContext;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.HttpHeaders;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestInitializer;
import org.springframework.http.client.support.HttpAccessor;
import org.springframework.web.client.RestClient;

/**
 * Makes {@code RestClient} and {@code RestTemplate} pass the context on. It adds an initializer,
 * since with any interceptor Spring would hold each request's whole body in memory.
 */
@SuppressWarnings({"deprecation", "removal"}) // Applications still have RestTemplate.
final class RestClients implements BeanPostProcessor {
  private static final ClientHttpRequestInitializer PROPAGATION = RestClients::writeHeaders;

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof RestClient.Builder builder) {
      builder.requestInitializers(RestClients::addTo);
    } else if (bean instanceof HttpAccessor template) {
      addTo(template.getClientHttpRequestInitializers());
    } else if (BootCustomizers.nameOf(bean.getClass()).equals("RestTemplateBuilder")) {
      return BootCustomizers.add(
          bean,
          "additionalCustomizers",
          template -> postProcessAfterInitialization(template, name));
    }
    return bean;
  }

  /** It comes first, so that the application's own initializers have the last word. */
  private static void addTo(List<ClientHttpRequestInitializer> initializers) {
    if (!initializers.contains(PROPAGATION)) {
      initializers.add(0, PROPAGATION);
    }
  }

  private static void writeHeaders(ClientHttpRequest request) {
    HttpHeaders headers = request.getHeaders();
    CurrentContext.get()
        .writeHeaders(
            (name, value) -> {
              if (headers.getFirst(name) == null) {
                headers.put(name, new DefaultValue(value));
              }
            });
  }

  /**
   * A header's values, of which the first is there only until another is added. An initializer runs
   * before the caller, its interceptors and a tracer add theirs, and no header may be sent twice.
   */
  private static final class DefaultValue extends AbstractList<String> {
    private final List<String> values = new ArrayList<>(1);
    private boolean isDefault = true;

    DefaultValue(String value) {
      values.add(value);
    }

    @Override
    public void add(int index, String value) {
      if (isDefault) {
        isDefault = false;
        values.clear();
      }
      values.add(Math.min(index, values.size()), value);
    }

    @Override
    public String set(int index, String value) {
      isDefault = false;
      return values.set(index, value);
    }

    @Override
    public String remove(int index) {
      return values.remove(index);
    }

    @Override
    public String get(int index) {
      return values.get(index);
    }

    @Override
    public int size() {
      return values.size();
    }
  }
}
