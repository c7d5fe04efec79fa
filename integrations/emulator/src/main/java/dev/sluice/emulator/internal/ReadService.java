package dev.sluice.emulator.internal;

import static io.grpc.MethodDescriptor.MethodType.BIDI_STREAMING;
import static io.grpc.MethodDescriptor.MethodType.UNARY;
import static io.grpc.protobuf.ProtoUtils.marshaller;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.ListLogsRequest;
import com.google.logging.v2.ListLogsResponse;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.protobuf.Message;
import dev.sluice.emulator.ReceivedRead;
import dev.sluice.emulator.Reply;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;

/** Takes the calls that list and tail, and treats each as the script says. */
public final class ReadService {
  private static final MethodDescriptor<ListLogEntriesRequest, ListLogEntriesResponse> LIST =
      Calls.method(
          "ListLogEntries",
          UNARY,
          marshaller(ListLogEntriesRequest.getDefaultInstance()),
          marshaller(ListLogEntriesResponse.getDefaultInstance()));
  private static final MethodDescriptor<ListLogsRequest, ListLogsResponse> LIST_LOGS =
      Calls.method(
          "ListLogs",
          UNARY,
          marshaller(ListLogsRequest.getDefaultInstance()),
          marshaller(ListLogsResponse.getDefaultInstance()));
  private static final MethodDescriptor<TailLogEntriesRequest, TailLogEntriesResponse> TAIL =
      Calls.method(
          "TailLogEntries",
          BIDI_STREAMING,
          marshaller(TailLogEntriesRequest.getDefaultInstance()),
          marshaller(TailLogEntriesResponse.getDefaultInstance()));

  private final History history;
  private final Replies replies;
  private final Pages pages;
  private final Tails tails;
  private final ScheduledExecutorService timer;

  public ReadService(
      History history, Replies replies, Pages pages, Tails tails, ScheduledExecutorService timer) {
    this.history = history;
    this.replies = replies;
    this.pages = pages;
    this.tails = tails;
    this.timer = timer;
  }

  public void addTo(ServerServiceDefinition.Builder service) {
    service
        .addMethod(
            LIST, handler((request, out) -> out.finish(pages.entries(request, out::isCancelled))))
        .addMethod(LIST_LOGS, handler((request, out) -> out.finish(pages.logs(request))))
        .addMethod(TAIL, handler(tails::open));
  }

  private <Q extends Message, R> ServerCallHandler<Q, R> handler(
      BiConsumer<Q, Responder<R>> answer) {
    return (call, headers) -> {
      call.request(2); // The second only to refuse it.
      return new ReadCall<>(new Responder<>(call), Calls.textOf(headers), answer);
    };
  }

  private final class ReadCall<Q extends Message, R> extends ServerCall.Listener<Q> {
    private final Responder<R> out;
    private final Map<String, String> headers;
    private final BiConsumer<Q, Responder<R>> answer;
    private boolean hasRequest;

    ReadCall(Responder<R> out, Map<String, String> headers, BiConsumer<Q, Responder<R>> answer) {
      this.out = out;
      this.headers = headers;
      this.answer = answer;
    }

    @Override
    public void onMessage(Q request) {
      if (hasRequest) {
        out.close(Status.INVALID_ARGUMENT.withDescription("The emulator takes one request a call"));
        return;
      }
      hasRequest = true;
      Replies.Call call = reply -> proceed(request, reply);
      out.whenEnded(() -> replies.forget(call));
      replies.dispatch(call, () -> history.note(new ReceivedRead(request, headers)));
    }

    @Override
    public void onHalfClose() {
      if (!hasRequest) {
        out.close(Status.INVALID_ARGUMENT.withDescription("No request came"));
      }
    }

    @Override
    public void onReady() {
      out.becameReady();
    }

    @Override
    public void onCancel() {
      out.ended();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Answering a cancelled call does nothing.
    private void proceed(Q request, Reply reply) {
      if (reply instanceof Reply.Fail fail) {
        out.close(fail.status());
      } else if (!(reply instanceof Reply.Delay delay)) {
        out.close(Status.UNAVAILABLE.withDescription("The answer was lost"));
      } else if (delay.delay().isZero()) {
        answer(request);
      } else {
        timer.schedule(() -> answer(request), NANOSECONDS.convert(delay.delay()), NANOSECONDS);
      }
    }

    private void answer(Q request) {
      try {
        answer.accept(request, out);
      } catch (StatusRuntimeException refusal) {
        out.close(refusal.getStatus());
      }
    }
  }
}
