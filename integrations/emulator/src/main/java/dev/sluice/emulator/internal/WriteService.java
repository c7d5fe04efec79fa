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
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;

/** Takes {@code WriteLogEntries} calls, and treats each as the script says. */
public final class WriteService {
  /** In bytes, so that an unparsable request is ours to answer. */
  private static final MethodDescriptor<byte[], byte[]> WRITE =
      Calls.method("WriteLogEntries", MethodDescriptor.MethodType.UNARY, new Bytes(), new Bytes());

  private final History history;
  private final Script script;
  private final ScheduledExecutorService timer;

  public WriteService(History history, Script script, ScheduledExecutorService timer) {
    this.history = history;
    this.script = script;
    this.timer = timer;
  }

  public void addTo(ServerServiceDefinition.Builder service) {
    service.addMethod(
        WRITE,
        (call, headers) -> {
          call.request(1);
          return new WriteCall(call, Calls.textOf(headers));
        });
  }

  private final class WriteCall extends ServerCall.Listener<byte[]> implements Replies.Call {
    private final ServerCall<byte[], byte[]> call;
    private final Map<String, String> headers;
    private Verdict verdict = Verdict.refusing(Status.INTERNAL.withDescription("No request came"));

    WriteCall(ServerCall<byte[], byte[]> call, Map<String, String> headers) {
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
      script.writes().dispatch(this);
    }

    @Override
    public void onCancel() {
      script.writes().forget(this);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Answering a cancelled call does nothing.
    public void proceed(Reply reply) {
      if (reply instanceof Reply.Fail fail) {
        Calls.close(call, fail.status());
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
