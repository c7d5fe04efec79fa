/** The Cloud Logging API as a destination. */
module dev.sluice.grpc {
  requires transitive com.google.auth;
  requires transitive dev.sluice;
  requires com.fasterxml.jackson.databind;
  requires com.google.api.client;
  requires com.google.auth.oauth2;
  requires com.google.protobuf;
  requires io.grpc;
  requires io.grpc.auth;
  requires org.jctools.core;
  requires static org.jspecify;

  // gRPC's automatic modules need these, and cannot say so.
  requires com.google.common;
  requires com.google.gson;
  requires java.logging;
  requires jdk.unsupported;

  exports dev.sluice.grpc;
  exports dev.sluice.grpc.internal to dev.sluice;

  provides dev.sluice.internal.setup.ApiDestinationProvider with
      dev.sluice.grpc.internal.Provider;
}
