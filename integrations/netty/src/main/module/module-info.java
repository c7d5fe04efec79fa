/** What the adapters of Netty servers share. Netty is optional, as it is in WebFlux. */
module dev.sluice.netty {
  requires dev.sluice;
  requires static io.netty.buffer;
  requires static io.netty.codec;
  requires static io.netty.codec.http;
  requires static io.netty.codec.http2;
  requires static io.netty.common;
  requires static io.netty.handler;
  requires static io.netty.transport;
  requires static org.jspecify;

  exports dev.sluice.netty.internal to dev.sluice.reactornetty, dev.sluice.vertx;
}
