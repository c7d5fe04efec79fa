package dev.sluice.grpcjava;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.grpcjava.internal.CallTracer;
import dev.sluice.grpcjava.internal.PropagatingInterceptor;
import dev.sluice.grpcjava.internal.ScopingInterceptor;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.adapter.Library;
import io.grpc.ClientInterceptor;
import io.grpc.ServerBuilder;

/** Gives a grpc-java server's calls their context and entry, and passes the context on. */
public final class GrpcLogging {
  private GrpcLogging() {}

  /** Like {@link #wrap(ServerBuilder, RequestLogging)}, with the default settings. */
  @CanIgnoreReturnValue
  public static <B extends ServerBuilder<?>> B wrap(B builder, LogClient client) {
    return wrap(builder, RequestLogging.of(client));
  }

  /**
   * Makes the server write one request entry for each call, however that ends. In each callback of
   * a call, its context is the {@link CurrentContext}. A call's path, as for {@code skipPaths}, is
   * {@code /package.Service/Method}. In a servlet container, a call that the servlet filter has
   * seen shares that request's entry.
   *
   * @return the builder
   */
  @CanIgnoreReturnValue
  public static <B extends ServerBuilder<?>> B wrap(B builder, RequestLogging logging) {
    Library.require(Library.GRPC);
    boolean inServlet = builder.getClass().getName().startsWith("io.grpc.servlet.");
    builder.addStreamTracerFactory(CallTracer.factory(ClientAccess.requestsOf(logging), inServlet));
    builder.intercept(new ScopingInterceptor());
    return builder;
  }

  /**
   * Returns an interceptor for a channel. It sends the trace and the request id of the {@link
   * CurrentContext} in which a call is made, unless they are set, and runs the call's callbacks in
   * that context.
   */
  public static ClientInterceptor propagate() {
    return new PropagatingInterceptor();
  }
}
