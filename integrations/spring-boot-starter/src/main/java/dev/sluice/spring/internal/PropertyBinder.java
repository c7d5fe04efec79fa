package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.VariableOverrides;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;

/** Binds the properties, with or without a context, and as tolerantly as the variables are read. */
final class PropertyBinder {
  private PropertyBinder() {}

  /** Refuses a property that is unknown, unless the environment or the JVM has it. */
  static SluiceProperties bind(Environment environment) {
    return binder(environment)
        .bindOrCreate("sluice", Bindable.of(SluiceProperties.class), new Strict());
  }

  static boolean isOn(Environment environment, String property) {
    return !Boolean.FALSE.equals(binder(environment).bind(property, Boolean.class).orElse(true));
  }

  /** Returns the names that look like settings for redaction, and yet hide nothing. */
  static List<String> idleRedactionSettings(ConfigurableEnvironment environment) {
    List<String> idle = new ArrayList<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      if (source instanceof EnumerablePropertySource<?> named) {
        for (String name : named.getPropertyNames()) {
          String plain = name.replaceAll("[^A-Za-z]", "").toLowerCase(Locale.ROOT);
          boolean known = plain.equals("sluiceredactkeys") || plain.equals("sluiceredactpatterns");
          if (plain.startsWith("sluiceredact")
              && (!known || environment.getProperty(name, "").matches("[\\s,\"']*"))) {
            idle.add(name);
          }
        }
      }
    }
    return idle;
  }

  private static Binder binder(Environment environment) {
    PlaceholdersResolver placeholders = new PropertySourcesPlaceholdersResolver(environment);
    return new Binder(
        ConfigurationPropertySources.get(environment),
        value -> {
          Object resolved = placeholders.resolvePlaceholders(value);
          return resolved instanceof CharSequence text
              ? VariableOverrides.unquoted(text.toString())
              : resolved;
        });
  }

  /** Refuses what is unknown, but takes an empty value for one that is not set. */
  private static final class Strict extends NoUnboundElementsBindHandler {
    Strict() {
      super(BindHandler.DEFAULT, new UnboundElementsSourceFilter());
    }

    @Override
    public void onFinish(
        ConfigurationPropertyName name,
        Bindable<?> target,
        BindContext context,
        @Nullable Object result)
        throws Exception {
      try {
        super.onFinish(name, target, context, result);
      } catch (UnboundConfigurationPropertiesException unbound) {
        if (!unbound.getUnboundProperties().stream()
            .allMatch(property -> property.getValue().toString().isBlank())) {
          throw unbound;
        }
      }
    }

    /** An empty value becomes null, which only a boxed type can take. */
    @Override
    @SuppressWarnings("unchecked")
    public <T> @Nullable Bindable<T> onStart(
        ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
      boolean primitive = target.getType().toClass().isPrimitive();
      return super.onStart(
          name, primitive ? (Bindable<T>) Bindable.of(target.getBoxedType()) : target, context);
    }
  }
}
