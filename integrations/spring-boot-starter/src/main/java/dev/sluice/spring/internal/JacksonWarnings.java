package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.internal.adapter.ClientAccess;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Tells where a library now prefers the Jackson 2 that Sluice brings. Nothing shows whether the
 * application had that jar before, so only its owner can say which mapper is right.
 */
record JacksonWarnings(
    LogClient client, ConfigurableListableBeanFactory beans, Environment environment)
    implements SmartInitializingSingleton {
  private static final String OF_RESPONSES = "spring.http.converters.preferred-json-mapper";
  private static final String OF_COLUMNS =
      "spring.jpa.properties.hibernate.type.json_format_mapper";
  private static final String ENTITIES =
      "org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes";

  /** Hibernate's {@code SqlTypes.JSON} and {@code JSON_ARRAY}. */
  private static final Set<Integer> JSON_TYPES = Set.of(3001, 3018);

  @Override
  public void afterSingletonsInstantiated() {
    if (beans.containsBean("mappingJackson2HttpMessageConverter")
        && beans.containsBean("jacksonObjectMapper")
        && !has("com.fasterxml.jackson.module.paramnames.ParameterNamesModule")
        && !environment.containsProperty(OF_RESPONSES)
        && !environment.containsProperty("spring.mvc.converters.preferred-json-mapper")) {
      warn("Spring writes JSON with it", OF_RESPONSES, "gson, jsonb or jackson");
    }
    if (JarSideEffects.usesJackson3(beans.getBeanClassLoader())
        && !environment.containsProperty(OF_COLUMNS)
        && entities().anyMatch(JacksonWarnings::hasJsonColumn)) {
      warn("Hibernate writes JSON columns with it", OF_COLUMNS, "jackson3 or jackson");
    }
  }

  private void warn(String effect, String property, String values) {
    ClientAccess.of(client)
        .report(
            "Sluice brings Jackson 2, and "
                + effect
                + ". Set "
                + property
                + " to the mapper that the application means: "
                + values
                + ".");
  }

  private Stream<Class<?>> entities() {
    if (!has(ENTITIES)) {
      return Stream.empty();
    }
    ClassLoader loader = beans.getBeanClassLoader();
    Class<?> type = ClassUtils.resolveClassName(ENTITIES, loader);
    Method names = ClassUtils.getMethod(type, "getManagedClassNames");
    return beans.getBeanProvider(type).stream()
        .flatMap(
            types ->
                ((List<?>) requireNonNull(ReflectionUtils.invokeMethod(names, types))).stream())
        .map(String::valueOf)
        .filter(this::has)
        .map(name -> ClassUtils.resolveClassName(name, loader));
  }

  private static boolean hasJsonColumn(Class<?> entity) {
    return Stream.of(entity.getDeclaredFields())
        .map(field -> MergedAnnotations.from(field).get("org.hibernate.annotations.JdbcTypeCode"))
        .anyMatch(code -> code.isPresent() && JSON_TYPES.contains(code.getInt("value")));
  }

  private boolean has(String className) {
    return ClassUtils.isPresent(className, beans.getBeanClassLoader());
  }
}
