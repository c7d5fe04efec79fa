/** The Cloud Logging API, as a destination and to read from. */
module dev.sluice.grpc {
  requires transitive com.google.auth;
  requires transitive com.google.protobuf;
  requires transitive dev.sluice;
  requires transitive io.grpc;
  requires transitive proto.google.cloud.logging.v2;
  requires com.fasterxml.jackson.databind;
  requires com.google.api.client;
  requires com.google.auth.oauth2;
  requires io.grpc.auth;
  requires io.grpc.protobuf;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  // gRPC's automatic modules need these, and cannot say so.
  requires com.google.common;
  requires com.google.gson;
  requires java.logging;
  requires jdk.unsupported;

  exports dev.sluice.grpc;
  exports dev.sluice.grpc.internal to dev.sluice, dev.sluice.otlp;
  exports dev.sluice.grpc.internal.wire to dev.sluice.otlp;

  provides dev.sluice.internal.setup.DestinationProvider with
      dev.sluice.grpc.internal.Provider;
}
