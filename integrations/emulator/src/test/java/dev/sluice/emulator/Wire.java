package dev.sluice.emulator;

import com.google.api.MonitoredResource;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.ListLogsRequest;
import com.google.logging.v2.ListLogsResponse;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.logging.v2.WriteLogEntriesResponse;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;

/** An emulator, and a plain gRPC client of it. */
final class Wire implements AutoCloseable {
  private static final long START = Instant.now().getEpochSecond();

  final LoggingEmulator emulator;
  private final ManagedChannel channel;

  Wire(LoggingEmulator.Builder builder) {
    emulator = builder.start();
    channel =
        NettyChannelBuilder.forTarget(emulator.endpoint(), InsecureChannelCredentials.create())
            .flowControlWindow(64 << 10)
            .build();
  }

  static LogEntry.Builder entry(String id, int second) {
    return LogEntry.newBuilder()
        .setInsertId(id)
        .setTimestamp(Timestamp.newBuilder().setSeconds(START + second));
  }

  static List<String> ids(List<LogEntry> entries) {
    return entries.stream().map(LogEntry::getInsertId).toList();
  }

  void write(LogEntry.Builder... entries) {
    WriteLogEntriesRequest.Builder request =
        WriteLogEntriesRequest.newBuilder()
            .setLogName("projects/demo/logs/app")
            .setResource(MonitoredResource.newBuilder().setType("global"));
    List.of(entries).forEach(request::addEntries);
    unary("WriteLogEntries", request.build(), WriteLogEntriesResponse.getDefaultInstance());
  }

  ListLogEntriesResponse list(ListLogEntriesRequest.Builder request) {
    return unary("ListLogEntries", request.build(), ListLogEntriesResponse.getDefaultInstance());
  }

  Future<ListLogEntriesResponse> startList(ListLogEntriesRequest request) {
    return ClientCalls.futureUnaryCall(
        call(
            "ListLogEntries",
            MethodType.UNARY,
            request,
            ListLogEntriesResponse.getDefaultInstance()),
        request);
  }

  ListLogsResponse listLogs(ListLogsRequest.Builder request) {
    return unary("ListLogs", request.build(), ListLogsResponse.getDefaultInstance());
  }

  ClientCall<TailLogEntriesRequest, TailLogEntriesResponse> newTail() {
    return call(
        "TailLogEntries",
        MethodType.BIDI_STREAMING,
        TailLogEntriesRequest.getDefaultInstance(),
        TailLogEntriesResponse.getDefaultInstance());
  }

  @Override
  public void close() {
    channel.shutdownNow();
    emulator.close();
  }

  private <Q extends Message, R extends Message> R unary(String method, Q request, R response) {
    return ClientCalls.blockingUnaryCall(
        call(method, MethodType.UNARY, request, response), request);
  }

  private <Q extends Message, R extends Message> ClientCall<Q, R> call(
      String method, MethodType type, Q request, R response) {
    return channel.newCall(
        MethodDescriptor.newBuilder(ProtoUtils.marshaller(request), ProtoUtils.marshaller(response))
            .setType(type)
            .setFullMethodName("google.logging.v2.LoggingServiceV2/" + method)
            .build(),
        CallOptions.DEFAULT);
  }
}
