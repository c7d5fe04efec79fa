package dev.sluice.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.http.RequestLogging;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** A grpc-java server on loopback whose messages are text, and a channel to it. */
record GrpcService(Server server, ManagedChannel channel) {
  static final String NAME = "shop.Stock";

  private static final MethodDescriptor.Marshaller<String> TEXT =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(String text) {
          return new ByteArrayInputStream(text.getBytes(UTF_8));
        }

        @Override
        public String parse(InputStream bytes) {
          try {
            return new String(bytes.readAllBytes(), UTF_8);
          } catch (IOException fault) {
            throw new UncheckedIOException(fault);
          }
        }
      };

  static MethodDescriptor<String, String> method(String name, MethodType type) {
    return MethodDescriptor.newBuilder(TEXT, TEXT)
        .setFullMethodName(NAME + "/" + name)
        .setType(type)
        .build();
  }

  static GrpcService start(
      RequestLogging logging, ServerServiceDefinition service, Consumer<ServerBuilder<?>> more) {
    NettyServerBuilder builder =
        GrpcLogging.wrap(
                NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0)), logging)
            .addService(service);
    more.accept(builder);
    try {
      Server server = builder.build().start();
      return new GrpcService(
          server,
          Grpc.newChannelBuilderForAddress(
                  "127.0.0.1", server.getPort(), InsecureChannelCredentials.create())
              .intercept(GrpcLogging.propagate())
              .build());
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  Stack.Running running() {
    return new Stack.Running(
        server.getPort(),
        false,
        () -> {
          channel.shutdownNow();
          server.shutdownNow();
        });
  }
}
