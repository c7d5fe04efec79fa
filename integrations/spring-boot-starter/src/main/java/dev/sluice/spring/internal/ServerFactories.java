package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.reactornetty.internal.ServerHooks;
import dev.sluice.servlet.JettyLogging;
import dev.sluice.servlet.TomcatLogging;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eclipse.jetty.server.Server;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ReflectionUtils;
import reactor.netty.http.server.HttpServer;

/**
 * Makes Boot's web server log the requests that it refuses. It goes by names, since Boot 3 and 4
 * have the factories and their customizers in different packages.
 */
record ServerFactories(ObjectProvider<RequestLogging> logging) implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      switch (type.getName().startsWith("org.springframework.boot.") ? type.getSimpleName() : "") {
        case "NettyReactiveWebServerFactory" -> customize(bean, new OfNetty(logging.getObject()));
        case "JettyServletWebServerFactory" -> customize(bean, new OfJetty(logging.getObject()));
        case "TomcatServletWebServerFactory" ->
            add(bean, "addEngineValves", element -> TomcatLogging.refusals(logging.getObject()));
        default -> {}
      }
    }
    return bean;
  }

  private static void customize(Object factory, UnaryOperator<Object> customizer) {
    add(
        factory,
        "addServerCustomizers",
        type ->
            Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) ->
                    method.getDeclaringClass() == Object.class
                        ? method.invoke(customizer, arguments)
                        : customizer.apply(arguments[0])));
  }

  /** Calls a method that takes any number of elements with one. */
  private static void add(Object factory, String methodName, Function<Class<?>, Object> element) {
    Method method =
        requireNonNull(
            ReflectionUtils.findMethod(factory.getClass(), methodName, (Class<?>[]) null));
    Class<?> type = method.getParameterTypes()[0].getComponentType();
    Object elements = Array.newInstance(type, 1);
    Array.set(elements, 0, element.apply(type));
    ReflectionUtils.invokeMethod(method, factory, elements);
  }

  private record OfNetty(RequestLogging logging) implements UnaryOperator<Object> {
    @Override
    public Object apply(Object server) {
      return ServerHooks.watchRefusals((HttpServer) server, ClientAccess.requestsOf(logging));
    }
  }

  private record OfJetty(RequestLogging logging) implements UnaryOperator<Object> {
    @Override
    public Object apply(Object server) {
      JettyLogging.logRefusals((Server) server, logging);
      return server;
    }
  }
}
