package com.example.system;

import com.google.protobuf.StringValue;
import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.http.RequestLogging;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;

/** grpc-java, at the far end of a checkout. It fails on one order. */
final class Bank implements AutoCloseable {
  static final int FAILING_ORDER = 8;

  /** What protoc would generate. */
  static final MethodDescriptor<StringValue, StringValue> AUTHORISE =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(StringValue.getDefaultInstance()),
              ProtoUtils.marshaller(StringValue.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("shop.Bank/Authorise")
          .build();

  private final ReactiveLogger log;
  private final Server server;

  Bank(LogClient client) throws IOException {
    log = client.logger("shop.bank");
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(new InetSocketAddress("localhost", 0))
            .addService(
                ServerServiceDefinition.builder("shop.Bank")
                    .addMethod(AUTHORISE, ServerCalls.asyncUnaryCall(this::authorise))
                    .build());
    server = GrpcLogging.wrap(builder, client).build().start();
  }

  int port() {
    return server.getPort();
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  private void authorise(StringValue request, StreamObserver<StringValue> answer) {
    String order = request.getValue();
    RequestLogging.addField(CurrentContext.get(), "order", order);
    try {
      book(order);
    } catch (IllegalStateException error) {
      log.atError().cause(error).log("cannot book order {}", order);
      answer.onError(Status.INTERNAL.withCause(error).asException());
      return;
    }
    answer.onNext(StringValue.of("authorised"));
    answer.onCompleted();
  }

  private void book(String order) {
    if (order.equals(String.valueOf(FAILING_ORDER))) {
      throw new IllegalStateException("the ledger is locked");
    }
    log.atInfo().log("booked order {}", order);
  }
}
