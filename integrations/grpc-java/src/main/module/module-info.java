/** Call logging for grpc-java, which the application provides. */
module dev.sluice.grpcjava {
  requires transitive dev.sluice;
  requires static io.grpc;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  exports dev.sluice.grpcjava;
}
