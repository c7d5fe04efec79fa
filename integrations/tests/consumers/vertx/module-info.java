/** The sample as a module. It does not name dev.sluice.grpc, which must be found all the same. */
module shop {
  requires dev.sluice.vertx;
}
