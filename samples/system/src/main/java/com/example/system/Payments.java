package com.example.system;

import com.google.protobuf.StringValue;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.vertx.VertxLogging;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/** Vert.x: asks the bank over gRPC. */
final class Payments implements AutoCloseable {
  private final Vertx vertx = Vertx.vertx();
  private final ReactiveLogger log;
  private final ManagedChannel bank;
  private final int port;

  Payments(LogClient client, int bankPort) {
    log = client.logger("shop.payments");
    bank =
        ManagedChannelBuilder.forAddress("localhost", bankPort)
            .usePlaintext()
            .intercept(GrpcLogging.propagate())
            .build();
    Router router = Router.router(vertx);
    router.route().handler(VertxLogging.handler(client));
    router.post("/payments/:order").handler(this::charge);
    port =
        vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1").await().actualPort();
  }

  int port() {
    return port;
  }

  @Override
  public void close() {
    vertx.close().await();
    bank.shutdownNow();
  }

  private void charge(RoutingContext routing) {
    String order = routing.pathParam("order");
    log.atInfo().log("charging order {}", order);
    ClientCalls.asyncUnaryCall(
        bank.newCall(Bank.AUTHORISE, CallOptions.DEFAULT),
        StringValue.of(order),
        new StreamObserver<>() {
          @Override
          public void onNext(StringValue answer) {
            log.atInfo().log("charged order {}", order);
          }

          @Override
          public void onError(Throwable error) {
            log.atWarning().log("the bank failed on order {}", order);
            routing.response().setStatusCode(502).send();
          }

          @Override
          public void onCompleted() {
            routing.response().send();
          }
        });
  }
}
