package dev.sluice.spring.internal;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Undoes what the jars that Sluice brings would switch on in other libraries, which take a class on
 * the class path for a wish. It works even if Sluice is disabled, since the jars are still there.
 */
public final class JarSideEffects
    implements ApplicationContextInitializer<ConfigurableApplicationContext>,
        AutoConfigurationImportFilter,
        BeanClassLoaderAware {
  /** Sluice brings only the shaded transport, so this one is the application's. */
  private static final String OWN_GRPC_TRANSPORT = "io.grpc.netty.NettyChannelBuilder";

  /** Google's clients bring the shaded transport too. */
  private static final String GOOGLE_CLIENT = "com.google.api.gax.grpc.GrpcCallContext";

  private static final String GATEWAY =
      "org.springframework.cloud.gateway.config.GatewayProperties";

  private static final Set<String> OF_SHADED_TRANSPORT =
      Set.of(
          "org.springframework.boot.grpc.server.autoconfigure.ShadedNettyGrpcServerConfiguration",
          "org.springframework.boot.grpc.client.autoconfigure.ShadedNettyGrpcClientConfiguration");

  private static final String JACKSON_2_FOR_ACTUATOR =
      "org.springframework.boot.actuate.autoconfigure.endpoint.jackson.Jackson2EndpointAutoConfiguration";

  private @Nullable ClassLoader loader;

  @Override
  public void setBeanClassLoader(ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * Seeing gRPC, a gateway sets up its filter from JSON to gRPC, which needs the other transport.
   */
  @Override
  public void initialize(ConfigurableApplicationContext context) {
    loader = context.getClassLoader();
    if (has(GATEWAY) && !has(OWN_GRPC_TRANSPORT)) {
      Field prefix =
          ReflectionUtils.findField(ClassUtils.resolveClassName(GATEWAY, loader), "PREFIX");
      if (prefix != null) {
        String filter = ReflectionUtils.getField(prefix, null) + ".filter.json-to-grpc.enabled";
        context
            .getEnvironment()
            .getPropertySources()
            .addLast(new MapPropertySource("sluiceDefaults", Map.of(filter, "false")));
      }
    }
  }

  @Override
  public boolean[] match(@Nullable String[] configurations, AutoConfigurationMetadata metadata) {
    boolean[] wanted = new boolean[configurations.length];
    for (int i = 0; i < wanted.length; i++) {
      String configuration = configurations[i];
      wanted[i] = configuration == null || !isOnlyForOurJars(configuration);
    }
    return wanted;
  }

  private boolean isOnlyForOurJars(String configuration) {
    if (OF_SHADED_TRANSPORT.contains(configuration)) {
      // Boot would prefer it, and the application's customizers of the other would not apply.
      return has(OWN_GRPC_TRANSPORT) && !has(GOOGLE_CLIENT);
    }
    return configuration.equals(JACKSON_2_FOR_ACTUATOR) && usesJackson3(loader);
  }

  /** Whether Boot has been given Jackson 3, and nothing that would make it use Jackson 2. */
  static boolean usesJackson3(@Nullable ClassLoader loader) {
    return ClassUtils.isPresent(
            "org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration", loader)
        && !ClassUtils.isPresent(
            "org.springframework.boot.jackson2.autoconfigure.Jackson2AutoConfiguration", loader);
  }

  private boolean has(String className) {
    return ClassUtils.isPresent(className, loader);
  }
}
