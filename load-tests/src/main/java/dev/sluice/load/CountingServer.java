package dev.sluice.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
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
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the entries of each request without parsing them, so as to leave the cores to the client.
 */
public final class CountingServer {
  private static final MethodDescriptor<Integer, Integer> WRITE =
      MethodDescriptor.newBuilder(new EntryCounter(), new EntryCounter())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();

  private final AtomicLong count = new AtomicLong();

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
    Commands.serve(words -> service.count.getAndSet(0));
  }

  private void write(int entries, StreamObserver<Integer> response) {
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
