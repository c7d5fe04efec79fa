/** Request logging for Vert.x Web. */
module dev.sluice.vertx {
  requires transitive dev.sluice;
  requires transitive io.vertx.core;
  requires transitive io.vertx.web;
  requires dev.sluice.netty;
  requires io.netty.transport;
  requires static io.vertx.web.client;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  exports dev.sluice.vertx;
  
}
