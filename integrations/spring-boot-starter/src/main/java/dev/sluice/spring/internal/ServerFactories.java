package dev.sluice.spring.internal;

import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.reactornetty.internal.ServerHooks;
import dev.sluice.servlet.JettyLogging;
import dev.sluice.servlet.TomcatLogging;
import java.util.function.UnaryOperator;
import org.eclipse.jetty.server.Server;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import reactor.netty.http.server.HttpServer;

/** Makes Boot's web server log the requests that it refuses. */
record ServerFactories(ObjectProvider<RequestLogging> logging) implements BeanPostProcessor {
  private static final String CUSTOMIZERS = "addServerCustomizers";

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      switch (BootCustomizers.nameOf(type)) {
        case "NettyReactiveWebServerFactory" ->
            BootCustomizers.add(bean, CUSTOMIZERS, new OfNetty(logging.getObject()));
        case "JettyServletWebServerFactory" ->
            BootCustomizers.add(bean, CUSTOMIZERS, new OfJetty(logging.getObject()));
        case "TomcatServletWebServerFactory" ->
            BootCustomizers.addElement(
                bean, "addEngineValves", element -> TomcatLogging.refusals(logging.getObject()));
        default -> {}
      }
    }
    return bean;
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
