/** Trace headers, request metadata and the one Reactor Context key. */
module dev.sluice.context {
  requires transitive reactor.core;
  requires static org.jspecify;

  exports dev.sluice.context;
  exports dev.sluice.context.internal to dev.sluice, dev.sluice.grpc, dev.sluice.otlp;
}
