package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Semaphore;

/**
 * The limit: sends one finished request again and again, so that it pays for gRPC and TLS and for
 * nothing else. The batch size and the calls in flight are about Sluice's.
 */
final class BareLoop implements Side {
  static final int BATCH = 2500;
  private static final int CALLS = 4;

  private final ManagedChannel channel =
      NettyChannelBuilder.forTarget(Clients.endpoint()).directExecutor().disableRetry().build();
  private final MethodDescriptor<InputStream, InputStream> write =
      MethodDescriptor.newBuilder(new AsIs(), new AsIs())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName(CountingServer.METHOD)
          .build();
  private final Semaphore calls = new Semaphore(CALLS);
  private final byte[] request =
      WriteLogEntriesRequest.newBuilder()
          .addAllEntries(Collections.nCopies(BATCH, standardEntry()))
          .build()
          .toByteArray();

  @Override
  public void log(int orderId) {
    throw new UnsupportedOperationException("It sends only whole batches");
  }

  @Override
  public void logAll(int count) throws InterruptedException {
    for (int sent = 0; sent < count; sent += BATCH) {
      calls.acquire();
      ClientCall<InputStream, InputStream> call = channel.newCall(write, CallOptions.DEFAULT);
      call.start(
          new ClientCall.Listener<>() {
            @Override
            public void onClose(Status status, Metadata trailers) {
              calls.release();
            }
          },
          new Metadata());
      call.request(1);
      call.sendMessage(new Bytes(request));
      call.halfClose();
    }
  }

  @Override
  public void flush() throws InterruptedException {
    calls.acquire(CALLS);
    calls.release(CALLS);
  }

  private static LogEntry standardEntry() {
    Struct.Builder fields = Struct.newBuilder();
    Map.of(
            "message",
            StandardEntry.MESSAGE,
            "topic",
            StandardEntry.TOPIC,
            "customer",
            "c-20931",
            "currency",
            "EUR")
        .forEach(
            (key, text) -> fields.putFields(key, Value.newBuilder().setStringValue(text).build()));
    Map.of("orderId", 7.0, "total", 129.95)
        .forEach(
            (key, number) ->
                fields.putFields(key, Value.newBuilder().setNumberValue(number).build()));
    fields.putFields("express", Value.newBuilder().setBoolValue(true).build());
    Instant now = Instant.now();
    return LogEntry.newBuilder()
        .setSeverity(com.google.logging.type.LogSeverity.INFO)
        .setTimestamp(
            Timestamp.newBuilder().setSeconds(now.getEpochSecond()).setNanos(now.getNano()))
        .setInsertId("0".repeat(26))
        .setJsonPayload(fields)
        .putAllLabels(StandardEntry.LABELS)
        .setTrace(StandardEntry.TRACE_NAME)
        .setSpanId(requireNonNull(StandardEntry.TRACE.spanId()))
        .setTraceSampled(true)
        .build();
  }

  private static final class Bytes extends ByteArrayInputStream implements KnownLength, Drainable {
    Bytes(byte[] bytes) {
      super(bytes);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }

  private static final class AsIs implements MethodDescriptor.Marshaller<InputStream> {
    @Override
    public InputStream stream(InputStream request) {
      return request;
    }

    @Override
    public InputStream parse(InputStream response) {
      return InputStream.nullInputStream();
    }
  }
}
