package dev.sluice.springtests;

import static dev.sluice.springtests.Running.traceOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.StringValue;
import dev.sluice.EntryView;
import dev.sluice.Severity;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.client.GlobalClientInterceptor;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;

class SpringGrpcTest {
  private static final Metadata.Key<String> ID =
      Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
  private static final Metadata.Key<String> TRACEPARENT =
      Metadata.Key.of("traceparent", Metadata.ASCII_STRING_MARSHALLER);
  private static final MethodDescriptor<StringValue, StringValue> RESERVE =
      MethodDescriptor.newBuilder(
              ProtoUtils.marshaller(StringValue.getDefaultInstance()),
              ProtoUtils.marshaller(StringValue.getDefaultInstance()))
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("shop.Stock/Reserve")
          .build();
  private static final String[] OWN_SERVER = {
    "spring.grpc.server.enabled=true",
    "spring.grpc.server.address=127.0.0.1",
    "spring.grpc.server.port=0"
  };

  @EnableAutoConfiguration
  static class Stock {
    volatile Metadata received;

    @Bean
    BindableService service() {
      return () ->
          ServerServiceDefinition.builder("shop.Stock")
              .addMethod(RESERVE, ServerCalls.asyncUnaryCall(Stock::reserve))
              .build();
    }

    @Bean
    @GlobalServerInterceptor
    ServerInterceptor watch() {
      return new ServerInterceptor() {
        @Override
        public <Q, A> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
          received = headers;
          return next.startCall(call, headers);
        }
      };
    }

    @Bean
    @GlobalClientInterceptor
    ClientInterceptor ownId() {
      Metadata headers = new Metadata();
      headers.put(ID, "own");
      return MetadataUtils.newAttachHeadersInterceptor(headers);
    }

    private static void reserve(StringValue item, StreamObserver<StringValue> answer) {
      LoggerFactory.getLogger("shop").info("reserving {}", item.getValue());
      answer.onNext(item); // Tomcat cannot send a status that no headers have gone before.
      if (item.getValue().equals("piano")) {
        answer.onError(Status.DATA_LOSS.asException());
      } else {
        answer.onCompleted();
      }
    }
  }

  @Test
  void onItsOwnServer() {
    try (Running shop = new Running(Stock.class, OWN_SERVER)) {
      assertEachCallHasOneEntry(
          shop, channel(shop, shop.bean(GrpcServerLifecycle.class).getPort()));
    }
  }

  @Test
  void inAServletContainer() {
    try (Running shop =
        new Running(
            Stock.class,
            "spring.grpc.server.enabled=true",
            "spring.main.web-application-type=servlet",
            "server.http2.enabled=true")) {
      assertEachCallHasOneEntry(
          shop, channel(shop, Integer.parseInt(shop.property("local.server.port"))));
    }
  }

  @Test
  void besideATracer_noHeaderIsSentTwice_andTheEntryIsInItsSpan() {
    try (Running shop =
        new Running(
            Stock.class, OWN_SERVER[0], OWN_SERVER[1], OWN_SERVER[2], Running.WITH_TRACER)) {
      Channel channel = channel(shop, shop.bean(GrpcServerLifecycle.class).getPort());

      shop.inWork("order", () -> reserve(channel, "kettle"));

      assertThat(shop.bean(Stock.class).received.getAll(TRACEPARENT)).hasSize(1);
      assertThat(shop.entry(entry -> entry.httpRequest() != null).trace())
          .isEqualTo(shop.entry("reserving kettle").trace());
    }
  }

  private static void assertEachCallHasOneEntry(Running shop, Channel channel) {
    EntryView served = shop.inWork("order", () -> reserve(channel, "kettle"));
    EntryView failed =
        shop.inWork(
            "big order",
            () -> assertThatThrownBy(() -> reserve(channel, "piano")).hasMessage("DATA_LOSS"));

    assertThat(shop.bean(Stock.class).received.getAll(ID)).containsExactly("own");
    assertThat(traceOf(shop.entry("reserving kettle"))).isEqualTo(traceOf(served));
    assertThat(traceOf(shop.entry("reserving piano"))).isEqualTo(traceOf(failed));
    assertThat(callOf(shop, failed).severity()).isEqualTo(Severity.ERROR);
    assertThat(callOf(shop, served).fields()).containsEntry("route", "shop.Stock/Reserve");
    shop.close();
    assertThat(List.of(served, failed))
        .allSatisfy(caller -> assertThat(shop.entriesUnderTraceOf(caller)).hasSize(3));
  }

  private static EntryView callOf(Running shop, EntryView caller) {
    return shop.entry(
        entry -> entry.httpRequest() != null && traceOf(entry).equals(traceOf(caller)));
  }

  private static Channel channel(Running shop, int port) {
    return shop.bean(GrpcChannelFactory.class).createChannel("127.0.0.1:" + port);
  }

  private static void reserve(Channel channel, String item) {
    ClientCalls.blockingUnaryCall(channel, RESERVE, CallOptions.DEFAULT, StringValue.of(item));
  }
}
