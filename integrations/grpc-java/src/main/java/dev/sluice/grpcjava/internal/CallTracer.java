package dev.sluice.grpcjava.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.internal.work.http.GrpcStatus;
import dev.sluice.internal.work.http.Incoming;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Begins and ends one call's log. An interceptor could not: it sees neither a call of an unknown
 * method, nor the status of one that the transport ends, nor any size.
 */
public final class CallTracer extends ServerStreamTracer {
  static final Context.Key<CallTracer> KEY = Context.key("sluice");

  /** How much earlier than the server's a client's deadline may pass, since it began earlier. */
  private static final long MOST_SKEW_NANOS = MILLISECONDS.toNanos(100);

  static {
    // For interceptors that run before ours, and for tasks that gRPC's own context wraps.
    ThreadContext.fallBackOn(
        () -> {
          CallTracer call = KEY.get();
          return call == null ? null : call.log.context();
        });
  }

  final RequestLog log;

  /** If not, the log is that of a servlet's request, which ends it. */
  final boolean ownsLog;

  private final AtomicLong received = new AtomicLong();
  private final AtomicLong sent = new AtomicLong();

  /** From then on, a cancellation is taken for the client's deadline. */
  private volatile @Nullable Deadline overdue;

  /** Whether the service has the call, and has not closed it yet. */
  private volatile boolean unanswered;

  /** The server was wrapped twice, and another tracer has the call. */
  private volatile boolean isSpare;

  private CallTracer(RequestLog log, boolean ownsLog) {
    this.log = log;
    this.ownsLog = ownsLog;
  }

  /**
   * Returns what a server takes.
   *
   * @param inServlet whether streams are made on the thread of their own HTTP request. In process,
   *     the thread's request would be the caller's.
   */
  public static Factory factory(RequestLogger requests, boolean inServlet) {
    return new Factory() {
      @Override
      public ServerStreamTracer newServerStreamTracer(String method, Metadata headers) {
        RequestLog ofServlet = inServlet ? RequestLog.of(ThreadContext.get()) : null;
        if (ofServlet != null) {
          return new CallTracer(ofServlet, false);
        }
        Incoming call = new GrpcIncoming(method, headers);
        return isOurWrite(method, call)
            ? new ServerStreamTracer() {}
            : new CallTracer(requests.begin(call, LogContext.empty()), true);
      }
    };
  }

  /** A server that receives its own client's entries would otherwise log without end. */
  private static boolean isOurWrite(String method, Incoming call) {
    return (method.startsWith("google.logging.") || method.startsWith("opentelemetry.proto."))
        && String.valueOf(call.header("user-agent")).startsWith("sluice");
  }

  @Override
  public Context filterContext(Context context) {
    isSpare = KEY.get(context) != null;
    return isSpare ? context : context.withValue(KEY, this);
  }

  /** Only for a known method, whose name is therefore of few kinds. */
  @Override
  public void serverCallStarted(ServerCallInfo<?, ?> call) {
    if (isSpare) {
      return;
    }
    log.route(call.getMethodDescriptor()::getFullMethodName);
    if (!ownsLog) {
      return;
    }
    log.peerIp(Incoming.ipOf(call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)));
    Disposable timer =
        Schedulers.parallel()
            .schedule(() -> log.reportInProgress(progress(0)), log.inProgressAfter(), NANOSECONDS);
    log.whenEnded(timer::dispose);
  }

  @Override
  public void inboundWireSize(long bytes) {
    received.addAndGet(bytes);
  }

  @Override
  public void outboundWireSize(long bytes) {
    sent.addAndGet(bytes);
  }

  @Override
  public void streamClosed(Status status) {
    if (isSpare) {
      return;
    }
    if (!ownsLog) {
      note(status);
      return;
    }
    // gRPC says UNAVAILABLE when the client's connection breaks.
    boolean clientLeft =
        status.getCode() == Status.Code.CANCELLED
            || (status.getCode() == Status.Code.UNAVAILABLE && unanswered);
    Deadline deadline = overdue;
    if (!clientLeft) {
      log.finish(note(status));
    } else if (deadline != null && deadline.isExpired()) {
      log.finish(note(Status.DEADLINE_EXCEEDED));
    } else {
      log.abort(note(Status.CANCELLED));
    }
  }

  void noteStart(@Nullable Deadline deadline) {
    unanswered = true;
    if (deadline != null) {
      long skew = Math.min(MOST_SKEW_NANOS, deadline.timeRemaining(NANOSECONDS) / 2);
      overdue = deadline.offset(-skew, NANOSECONDS);
    }
  }

  void noteAnswer() {
    unanswered = false;
  }

  /** Ends the log before the call, and returns a {@code Mono} that waits for the entries. */
  Mono<Void> finishAndDeliver(Status status) {
    return log.finishAndDeliver(note(status));
  }

  private Progress note(Status status) {
    GrpcStatus code = new GrpcStatus(status.getCode().value());
    log.grpcStatus(code);
    if (status.getCause() != null) {
      log.fail(status.getCause());
    } else if (status.getDescription() != null) {
      log.failure(status::asException);
    }
    return progress(code.asHttp());
  }

  private Progress progress(int status) {
    return new Progress(status, received.get(), sent.get());
  }
}
