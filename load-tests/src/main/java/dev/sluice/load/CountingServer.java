package dev.sluice.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the entries of each request without parsing them, so as to leave the cores to the client.
 */
public final class CountingServer {
  static final String METHOD = "google.logging.v2.LoggingServiceV2/WriteLogEntries";

  private static final MethodDescriptor<Integer, Integer> WRITE =
      MethodDescriptor.newBuilder(new EntryCounter(), new EntryCounter())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName(METHOD)
          .build();

  private final AtomicLong count = new AtomicLong();

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Random random = new Random(1);
  private final long startNanos = System.nanoTime();
  private volatile List<String> behaviour = List.of("delay", "0");

  private CountingServer() {}

  public static void main(String[] arguments) throws IOException {
    CountingServer service = new CountingServer();
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                TlsServerCredentials.create(pem("CERTIFICATE"), pem("KEY")))
            .maxInboundMessageSize(10 << 20)
            .directExecutor()
            .addService(
                ServerServiceDefinition.builder(requireNonNull(WRITE.getServiceName()))
                    .addMethod(WRITE, ServerCalls.asyncUnaryCall(service::write))
                    .build())
            .build()
            .start();
    System.out.println("127.0.0.1:" + server.getPort());
    Commands.serve(
        words -> {
          if (words.get(0).equals("count")) {
            return service.count.getAndSet(0);
          }
          if (words.get(0).equals("otlp")) {
            return CountingReceiver.start(
                service.count, () -> Long.parseLong(service.behaviour.get(1)));
          }
          service.behaviour = words;
          return "ok";
        });
  }

  private void write(int entries, StreamObserver<Integer> response) {
    List<String> now = behaviour;
    switch (now.get(0)) {
      case "delay" -> storeAfter(Long.parseLong(now.get(1)), entries, response);
      case "faults" -> misbehave(entries, response);
      default -> {}
    }
  }

  /** Of every 30 s it is down for the last 7. Otherwise one call in 25 fails or is slow. */
  private void misbehave(int entries, StreamObserver<Integer> response) {
    boolean down = (System.nanoTime() - startNanos) / 1_000_000_000L % 30 >= 23;
    switch (down ? 0 : random.nextInt(100)) {
      case 0 -> response.onError(Status.UNAVAILABLE.asException());
      case 1 -> response.onError(Status.RESOURCE_EXHAUSTED.asException());
      case 2 -> response.onError(Status.PERMISSION_DENIED.asException());
      case 3 -> storeAfter(random.nextInt(2000), entries, response);
      default -> storeAfter(random.nextInt(20), entries, response);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void storeAfter(long millis, int entries, StreamObserver<Integer> response) {
    if (millis > 0) {
      timer.schedule(() -> storeAfter(0, entries, response), millis, TimeUnit.MILLISECONDS);
      return;
    }
    count.addAndGet(entries);
    response.onNext(0);
    response.onCompleted();
  }

  private static InputStream pem(String variable) {
    return new ByteArrayInputStream(requireNonNull(System.getenv(variable)).getBytes(UTF_8));
  }

  private static final class EntryCounter implements MethodDescriptor.Marshaller<Integer> {
    @Override
    public InputStream stream(Integer response) {
      return InputStream.nullInputStream();
    }

    @Override
    public Integer parse(InputStream request) {
      CodedInputStream fields = CodedInputStream.newInstance(request);
      int entries = 0;
      try {
        for (int tag; (tag = fields.readTag()) != 0; fields.skipField(tag)) {
          entries +=
              WireFormat.getTagFieldNumber(tag) == WriteLogEntriesRequest.ENTRIES_FIELD_NUMBER
                  ? 1
                  : 0;
        }
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
      return entries;
    }
  }
}
