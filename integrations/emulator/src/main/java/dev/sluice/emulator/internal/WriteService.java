package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.logging.v2.WriteLogEntriesResponse;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.sluice.emulator.ReceivedCall;
import dev.sluice.emulator.Reply;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;

/** Takes {@code WriteLogEntries} calls, and treats each as the script says. */
public final class WriteService {
  private static final String SERVICE = "google.logging.v2.LoggingServiceV2";

  /** In bytes, so that an unparsable request is ours to answer. */
  private static final MethodDescriptor<byte[], byte[]> WRITE =
      MethodDescriptor.newBuilder(new Bytes(), new Bytes())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName(SERVICE + "/WriteLogEntries")
          .build();

  private final History history;
  private final Script script;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  /** Its lock also covers the choice of a reply, so that no call starts to hang unseen. */
  private final Set<Exchange> hanging = new LinkedHashSet<>();

  public WriteService(History history, Script script) {
    this.history = history;
    this.script = script;
  }

  public ServerServiceDefinition definition() {
    return ServerServiceDefinition.builder(SERVICE)
        .addMethod(
            WRITE,
            (call, headers) -> {
              call.request(1);
              return new Exchange(call, textOf(headers));
            })
        .build();
  }

  public void retryHanging() {
    List<Exchange> waiting;
    synchronized (hanging) {
      waiting = List.copyOf(hanging);
      hanging.clear();
    }
    waiting.forEach(Exchange::proceed);
  }

  public void close() {
    timer.shutdownNow();
  }

  private static Map<String, String> textOf(Metadata headers) {
    return headers.keys().stream()
        .filter(name -> !name.endsWith(Metadata.BINARY_HEADER_SUFFIX) && !name.startsWith(":"))
        .collect(
            Collectors.toUnmodifiableMap(
                name -> name,
                name ->
                    String.valueOf(
                        headers.get(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER)))));
  }

  private final class Exchange extends ServerCall.Listener<byte[]> {
    private final ServerCall<byte[], byte[]> call;
    private final Map<String, String> headers;
    private Verdict verdict = Verdict.refusing(Status.INTERNAL.withDescription("No request came"));

    Exchange(ServerCall<byte[], byte[]> call, Map<String, String> headers) {
      this.call = call;
      this.headers = headers;
    }

    @Override
    public void onMessage(byte[] message) {
      int entries = 0;
      try {
        WriteLogEntriesRequest request = WriteLogEntriesRequest.parseFrom(message);
        entries = request.getEntriesCount();
        verdict = Verdict.on(request, message.length, script);
      } catch (InvalidProtocolBufferException unparsable) {
        verdict =
            Verdict.refusing(Status.INVALID_ARGUMENT.withDescription(unparsable.getMessage()));
      }
      history.note(new ReceivedCall(entries, message.length, headers));
    }

    @Override
    public void onHalfClose() {
      proceed();
    }

    @Override
    public void onCancel() {
      synchronized (hanging) {
        hanging.remove(this);
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Answering a cancelled call does nothing.
    void proceed() {
      Reply reply;
      synchronized (hanging) {
        reply = script.nextReply();
        if (reply instanceof Reply.Hang) {
          hanging.add(this);
          return;
        }
      }
      if (reply instanceof Reply.Fail fail) {
        call.close(fail.status(), new Metadata());
        return;
      }
      history.store(verdict.toStore());
      if (!(reply instanceof Reply.Delay delay)) {
        call.close(
            Status.UNAVAILABLE.withDescription("The acknowledgement was lost"), new Metadata());
      } else if (delay.delay().isZero()) {
        answer();
      } else {
        timer.schedule(this::answer, NANOSECONDS.convert(delay.delay()), NANOSECONDS);
      }
    }

    private void answer() {
      if (verdict.status().isOk()) {
        call.sendHeaders(new Metadata());
        call.sendMessage(WriteLogEntriesResponse.getDefaultInstance().toByteArray());
      }
      call.close(verdict.status(), verdict.trailers());
    }
  }

  private static final class Bytes implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] message) {
      return new ByteArrayInputStream(message);
    }

    @Override
    public byte[] parse(InputStream message) {
      try {
        return message.readAllBytes();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
