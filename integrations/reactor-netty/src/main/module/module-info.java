/** Request logging for Reactor Netty, which is optional since WebFlux runs without it too. */
module dev.sluice.reactornetty {
  requires transitive dev.sluice;
  requires dev.sluice.netty;
  requires static io.netty.codec.http;
  requires static io.netty.common;
  requires static io.netty.transport;
  requires static reactor.netty.core;
  requires static reactor.netty.http;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  exports dev.sluice.reactornetty;
  exports dev.sluice.reactornetty.internal to dev.sluice.spring, dev.sluice.webflux;
}
