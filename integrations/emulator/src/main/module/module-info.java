/** A local Cloud Logging endpoint for demos and tests. */
module dev.sluice.emulator {
  requires transitive com.google.protobuf;
  requires transitive io.grpc;
  requires transitive proto.google.cloud.logging.v2;
  requires transitive proto.google.common.protos;
  requires io.grpc.netty.shaded;
  requires io.grpc.protobuf;
  requires re2j;
  requires com.google.common;
  requires com.google.gson;
  requires jdk.httpserver;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  // gRPC's automatic modules need these, and cannot say so.
  requires java.logging;
  requires jdk.unsupported;

  exports dev.sluice.emulator;

  opens dev.sluice.emulator.internal.page to
      com.google.gson;
}
