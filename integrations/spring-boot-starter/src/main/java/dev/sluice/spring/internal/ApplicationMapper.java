package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.internal.adapter.ClientAccess;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Gives the client the application's JSON mapper, before the beans that may log are made. */
final class ApplicationMapper implements BeanFactoryInitializer<ListableBeanFactory> {
  /** In order of preference. Boot 4 also has mappers for XML and CBOR. */
  private static final List<String> TYPES =
      List.of(
          "tools.jackson.databind.json.JsonMapper",
          "com.fasterxml.jackson.databind.ObjectMapper",
          "tools.jackson.databind.ObjectMapper");

  private final LogClient client;

  ApplicationMapper(LogClient client) {
    this.client = client;
  }

  @Override
  public void initialize(ListableBeanFactory beans) {
    ClassLoader loader = LogClient.class.getClassLoader();
    for (String type : TYPES) {
      Object mapper =
          ClassUtils.isPresent(type, loader)
              ? beans.getBeanProvider(ClassUtils.resolveClassName(type, loader)).getIfUnique()
              : null;
      if (mapper != null) {
        ClientAccess.of(client).offerMapper(mapper);
        return;
      }
    }
  }
}
