package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.Reply;
import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.http.RequestLogging;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The service logs each callback and echoes each message. It ends a call with the status that the
 * last message names, or else with OK, and never answers "hang".
 */
class GrpcTest {
  private static final LogContext CALLER =
      LogContext.empty()
          .withTrace(TraceContext.of(Rig.TRACE, "00f067aa0ba902b7", true))
          .withRequestId("abc-1");

  @RegisterExtension final Rig rig = new Rig();
  private GrpcService service;
  private ReactiveLogger log;
  private RequestLogging logging;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNKNOWN")
  void callOfAnyKind_hasOneEntry_andEachCallbackItsContext(MethodType type) {
    start(settings -> settings, builder -> {});
    List<String> messages =
        type.clientSendsOneMessage() ? List.of("kettle") : List.of("kettle", "piano");

    Call call;
    try (var scope = CurrentContext.use(CALLER)) {
      call = new Call(method(type), messages);
    }

    assertThat(call.status.join().isOk()).isTrue();
    LogEntry entry = rig.request();
    HttpRequest request = entry.getHttpRequest();
    assertThat(Rig.message(entry)).isEqualTo("POST /shop.Stock/" + type + " 200");
    assertThat(Rig.field(entry, "route").getStringValue()).isEqualTo("shop.Stock/" + type);
    assertThat(Rig.field(entry, "grpcStatus").hasNumberValue()).isTrue();
    assertThat(request.getRequestSize()).isEqualTo(String.join("", messages).length());
    assertThat(request.getResponseSize()).isEqualTo(messages.get(messages.size() - 1).length());
    assertThat(request.getRemoteIp()).isEqualTo("127.0.0.1");
    assertThat(request.hasLatency()).isTrue();
    await().until(() -> messages().contains("onComplete"));
    assertThat(messages()).contains("startCall", "onMessage", "onHalfClose", "answered");
    assertThat(rig.emulator.entries())
        .allMatch(each -> each.getTrace().endsWith(Rig.TRACE))
        .allMatch(each -> Rig.requestId(each).equals("abc-1"));
  }

  @Test
  void onlyTheServersErrors_areErrors() {
    start(settings -> settings, builder -> {});

    for (Status.Code code : Status.Code.values()) {
      new Call(method(MethodType.UNARY), List.of(code.name())).status.join();
    }

    Map<Status.Code, LogSeverity> severities = new HashMap<>();
    for (LogEntry entry : rig.requests(Status.Code.values().length)) {
      int code = (int) Rig.field(entry, "grpcStatus").getNumberValue();
      severities.put(Status.fromCodeValue(code).getCode(), entry.getSeverity());
    }
    assertThat(severities.remove(Status.Code.OK)).isEqualTo(LogSeverity.INFO);
    for (String name :
        "UNKNOWN DEADLINE_EXCEEDED UNIMPLEMENTED INTERNAL UNAVAILABLE DATA_LOSS".split(" ")) {
      assertThat(severities.remove(Status.Code.valueOf(name))).isEqualTo(LogSeverity.ERROR);
    }
    assertThat(severities.values()).hasSize(10).containsOnly(LogSeverity.WARNING);
  }

  @Test
  void cancelledCall_andOneWhoseClientVanishes_areNoErrors() {
    start(settings -> settings, builder -> {});
    Call cancelled = new Call(method(MethodType.UNARY), List.of("hang"));
    new Call(method(MethodType.UNARY), List.of("hang"));
    await().until(() -> messages().stream().filter("onHalfClose"::equals).count() == 2);

    cancelled.call.cancel("not needed", null);
    rig.requests(1);
    service.channel().shutdownNow();

    assertThat(rig.requests(2))
        .extracting(entry -> entry.getSeverity() + " " + Rig.message(entry))
        .containsOnly("WARNING POST /shop.Stock/UNARY 499 CANCELLED aborted");
    await().until(() -> messages().contains("onCancel"));
    assertThat(rig.children()).allMatch(child -> !child.getTrace().isEmpty());
  }

  @Test
  void callThatRunsOutOfTime_saysSo() {
    start(settings -> settings, builder -> {});
    Metadata timeout = new Metadata();
    timeout.put(Metadata.Key.of("grpc-timeout", Metadata.ASCII_STRING_MARSHALLER), "50m");

    // The client's own deadline would race with the server's.
    ClientCall<String, String> call =
        service.channel().newCall(method(MethodType.UNARY), CallOptions.DEFAULT);
    call.start(new ClientCall.Listener<>() {}, timeout);
    call.sendMessage("hang");
    call.halfClose();
    call.request(1);

    assertThat(Rig.message(rig.request())).endsWith(" 504 DEADLINE_EXCEEDED");
  }

  @Test
  void unknownMethod_hasAnEntryButNoRoute() {
    start(settings -> settings, builder -> {});

    assertThatThrownBy(() -> callAndWait(GrpcService.method("Nothing", MethodType.UNARY)))
        .isInstanceOf(StatusRuntimeException.class);

    assertThat(Rig.message(rig.request())).isEqualTo("POST /shop.Stock/Nothing 501 UNIMPLEMENTED");
    assertThat(rig.request().getJsonPayload().containsFields("route")).isFalse();
  }

  @Test
  void serviceThatThrows_hasItsErrorOnTheEntry() {
    start(settings -> settings, builder -> {});

    new Call(method(MethodType.UNARY), List.of("throw")).status.join();

    assertThat(Rig.message(rig.request())).endsWith(" 500 UNKNOWN");
    assertThat(Rig.field(rig.request(), "error").getStringValue()).contains("out of stock");
  }

  @Test
  void interceptorBeforeOurs_hasTheContext_andASecondWrapAddsNoEntry() {
    start(
        settings -> settings,
        builder ->
            GrpcLogging.wrap(builder, logging)
                .intercept(
                    new ServerInterceptor() {
                      @Override
                      public <Q, A> ServerCall.Listener<Q> interceptCall(
                          ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
                        log.atInfo().log("overloaded");
                        call.close(Status.UNAVAILABLE, new Metadata());
                        return new ServerCall.Listener<>() {};
                      }
                    }));

    new Call(method(MethodType.UNARY), List.of("kettle")).status.join();

    assertThat(Rig.message(rig.request())).endsWith(" 503 UNAVAILABLE");
    assertThat(rig.children().get(0).getTrace()).isEqualTo(rig.request().getTrace());
  }

  @Test
  void awaitDelivery_holdsTheCallUntilItsEntriesAreStored() {
    rig.emulator.reply(Reply.hang());
    start(settings -> settings.awaitDelivery(Duration.ofMinutes(10)), builder -> {});

    Call call = new Call(method(MethodType.UNARY), List.of("kettle"));
    await().until(() -> rig.client.stats().pending() >= 4);
    assertThat(call.status).isNotDone();
    rig.emulator.reply(Reply.normally());

    assertThat(call.status.join().isOk()).isTrue();
    assertThat(rig.emulator.entries()).anyMatch(LogEntry::hasHttpRequest);
  }

  @Test
  void longCall_isReportedInProgress() {
    start(settings -> settings.inProgressAfter(Duration.ofMillis(1)), builder -> {});

    new Call(method(MethodType.UNARY), List.of("hang"));

    assertThat(Rig.field(rig.request(), "inProgress").getBoolValue()).isTrue();
  }

  @Test
  void ourOwnWrites_areNotLogged() {
    start(settings -> settings, builder -> {});
    Map<String, String> environment = new HashMap<>(rig.environment);
    environment.put("LOGGING_EMULATOR_HOST", "127.0.0.1:" + rig.port());

    try (LogClient other = LogClient.builder("other").environment(environment).build()) {
      assertThatThrownBy(() -> other.logger("t").atInfo().deliver("m").block())
          .hasMessageContaining("UNIMPLEMENTED");
    }
    callAndWait(method(MethodType.UNARY));

    assertThat(Rig.message(rig.request())).contains("shop.Stock");
  }

  private void callAndWait(MethodDescriptor<String, String> method) {
    ClientCalls.blockingUnaryCall(service.channel(), method, CallOptions.DEFAULT, "a");
  }

  private List<String> messages() {
    return rig.children().stream().map(Rig::message).toList();
  }

  private static MethodDescriptor<String, String> method(MethodType type) {
    return GrpcService.method(type.name(), type);
  }

  private void start(
      UnaryOperator<RequestLogging.Builder> settings, Consumer<ServerBuilder<?>> more) {
    ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(GrpcService.NAME);
    Stream.of(MethodType.values()).forEach(type -> definition.addMethod(method(type), this::serve));
    rig.start(
        parts -> {
          log = parts.log();
          logging = parts.logging();
          service = GrpcService.start(logging, definition.build(), more);
          return service.running();
        },
        settings);
  }

  private ServerCall.Listener<String> serve(ServerCall<String, String> call, Metadata headers) {
    log.atInfo().log("startCall");
    call.request(10);
    return new ServerCall.Listener<>() {
      private String last;

      @Override
      public void onMessage(String message) {
        log.atInfo().log("onMessage");
        last = message;
      }

      @Override
      public void onHalfClose() {
        log.atInfo().log("onHalfClose");
        if (last.equals("throw")) {
          throw new IllegalStateException("out of stock");
        } else if (!last.equals("hang")) {
          call.sendHeaders(new Metadata());
          call.sendMessage(last);
          call.close(
              last.matches("[A-Z_]+") ? Status.Code.valueOf(last).toStatus() : Status.OK,
              new Metadata());
        }
      }

      @Override
      public void onCancel() {
        log.atInfo().log("onCancel");
      }

      @Override
      public void onComplete() {
        log.atInfo().log("onComplete");
      }
    };
  }

  private final class Call extends ClientCall.Listener<String> {
    final CompletableFuture<Status> status = new CompletableFuture<>();
    final ClientCall<String, String> call;

    Call(MethodDescriptor<String, String> method, List<String> messages) {
      call = service.channel().newCall(method, CallOptions.DEFAULT);
      call.start(this, new Metadata());
      call.request(10);
      messages.forEach(call::sendMessage);
      call.halfClose();
    }

    @Override
    public void onMessage(String message) {
      log.atInfo().log("answered");
    }

    @Override
    public void onClose(Status closed, Metadata trailers) {
      status.complete(closed);
    }
  }
}
