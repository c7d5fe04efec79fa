package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.sluice.servlet.JettyLogging;
import dev.sluice.servlet.TomcatLogging;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http2.Http2Protocol;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.eclipse.jetty.ee10.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.VirtualThreads;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Runs {@link ServletService}. From Java 21 on, requests get virtual threads. */
final class Containers {
  private static final boolean VIRTUAL = Runtime.version().feature() >= 21;

  /** Held, so that its level stays. */
  private static final Logger TOMCAT_LOG = Logger.getLogger("org.apache");

  private Containers() {}

  static Stack.Running tomcat(Stack.Parts parts) {
    TOMCAT_LOG.setLevel(Level.OFF);
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir("target/tomcat");
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.getConnector().setProperty("useVirtualThreads", String.valueOf(VIRTUAL));
    tomcat.getConnector().addUpgradeProtocol(new Http2Protocol());
    Context context = tomcat.addContext("", null);
    context.addServletContainerInitializer(
        (types, servlets) -> ServletService.install(servlets, parts), null);
    ErrorPage page = new ErrorPage();
    page.setExceptionType(ArithmeticException.class.getName());
    page.setLocation("/page/422");
    context.addErrorPage(page);
    tomcat.getEngine().getPipeline().addValve(TomcatLogging.refusals(parts.logging()));
    run(tomcat::start);
    return new Stack.Running(
        tomcat.getConnector().getLocalPort(),
        false,
        () -> {
          parts.gate().complete(null);
          run(tomcat::stop);
          run(tomcat::destroy);
        });
  }

  static Stack.Running jetty(Stack.Parts parts) {
    QueuedThreadPool threads = new QueuedThreadPool();
    threads.setVirtualThreadsExecutor(
        VIRTUAL ? VirtualThreads.getDefaultVirtualThreadsExecutor() : null);
    Server server = new Server(threads);
    HttpConfiguration http = new HttpConfiguration();
    ServerConnector connector =
        new ServerConnector(
            server, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
    connector.setHost("127.0.0.1");
    server.addConnector(connector);
    ServletContextHandler context = new ServletContextHandler();
    context.addServletContainerInitializer(
        (types, servlets) -> ServletService.install(servlets, parts));
    ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
    pages.addErrorPage(ArithmeticException.class, "/page/422");
    context.setErrorHandler(pages);
    server.setHandler(context);
    JettyLogging.logRefusals(server, parts.logging());
    run(server::start);
    return new Stack.Running(
        connector.getLocalPort(),
        false,
        () -> {
          parts.gate().complete(null);
          run(server::stop);
        });
  }

  private static void run(ThrowingCallable step) {
    assertThatCode(step).doesNotThrowAnyException();
  }
}
