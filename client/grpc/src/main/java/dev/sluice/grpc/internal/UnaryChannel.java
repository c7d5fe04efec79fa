package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.internal.transport.TransportHost;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Calls one unary method on one channel at a time, and replaces a channel that is broken, silent or
 * long idle. Once it is built, only the writer uses it.
 */
public final class UnaryChannel {
  /**
   * How a call ended.
   *
   * @param response null unless the server began one, and empty until it has all arrived
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
  public record Ending(Status status, Metadata trailers, byte @Nullable [] response) {}

  private static final Status ABANDONED =
      Status.INTERNAL.withCause(new IllegalStateException("gRPC failed, so the call was given up"));
  private static final byte[] NO_BYTES = {};

  private final ChannelFactory channels;
  private final MethodDescriptor<InputStream, byte[]> method;
  private final CallOptions options;
  private final long timeoutNanos;
  private final long idleLimitMillis;
  private final TransportHost host;

  private ManagedChannel channel;

  /** When the latest call started, by the wall clock: that one runs on while a machine sleeps. */
  private long usedAtMillis = System.currentTimeMillis();

  /** A failure to connect before the first call must not fail that call. */
  private boolean unused = true;

  /** Counts the calls that ended otherwise than by their deadline. */
  private long signsOfLife;

  /** Whether gRPC itself has failed on the current channel. It never recovers from that. */
  private boolean broken;

  /** Counts the times that all channels were given up. */
  private long restarts;

  /** Starts to connect. It closes the factory when it is closed, or if this fails. */
  public UnaryChannel(
      ChannelFactory channels,
      MethodDescriptor<InputStream, byte[]> method,
      CallOptions options,
      Duration timeout,
      Duration idleLimit,
      TransportHost host) {
    this.channels = channels;
    this.method = method;
    this.options = options;
    this.timeoutNanos = NANOSECONDS.convert(timeout);
    this.idleLimitMillis = idleLimit.toMillis();
    this.host = host;
    try {
      this.channel = channels.open();
      // Once a new JVM is under load, its first handshake takes long enough to fill the queue.
      channel.getState(true);
    } catch (RuntimeException | LinkageError failure) {
      channels.close();
      throw failure;
    }
  }

  /** Describes a method whose messages the caller encodes and decodes. */
  public static MethodDescriptor<InputStream, byte[]> method(String fullName) {
    return MethodDescriptor.newBuilder(new RequestAsIs(), new ResponseAsIs())
        .setType(MethodDescriptor.MethodType.UNARY)
        .setFullMethodName(fullName)
        .build();
  }

  /** Whether gRPC itself broke, as it can when memory is short. A server's status has no cause. */
  public static boolean isLocalFault(Status status) {
    Throwable cause = status.getCause();
    return cause != null
        && switch (status.getCode()) {
          case INTERNAL, UNKNOWN, CANCELLED -> !(cause instanceof IOException);
          default -> false;
        };
  }

  /** Starts a call, whose end wakes the writer. */
  public Call start(InputStream request, Metadata headers) {
    if (broken
        || System.currentTimeMillis() - usedAtMillis > idleLimitMillis
        || (unused && channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE)) {
      replace();
    }
    unused = false;
    usedAtMillis = System.currentTimeMillis();
    Call call = new Call();
    call.start(request, headers);
    return call;
  }

  /** Calls in flight go on until they end by themselves, unless gRPC has failed. */
  public void replace() {
    ManagedChannel old = channel;
    if (broken) {
      restarts++;
      channels.abandon();
      channel = channels.open();
      broken = false;
    } else {
      channel = channels.open();
      control(old::shutdown);
    }
  }

  public void close() {
    channels.close();
  }

  /** Keeps gRPC from outwaiting our retries, on a broken connection or in its own backoff. */
  @SuppressWarnings("ReferenceEquality")
  private void tend(Call call, Status status) {
    if (call.used != channel) {
      return;
    }
    boolean late = status.getCode() == Status.Code.DEADLINE_EXCEEDED;
    if (isLocalFault(status)) {
      broken = true;
    } else if (late && signsOfLife == call.signsBefore) {
      // TCP would take a quarter of an hour to give up on silence.
      channel = channels.open();
      control(call.used::shutdownNow);
    } else if (!late) {
      signsOfLife++;
    }
    if (status.getCode() == Status.Code.UNAVAILABLE) {
      control(channel::resetConnectBackoff);
    }
  }

  /** A channel whose event loop has ended throws, which must not count against a batch. */
  private void control(Runnable order) {
    try {
      order.run();
    } catch (RuntimeException fault) {
      broken = true;
    }
  }

  /** One call, which the writer polls. */
  public final class Call extends ClientCall.Listener<byte[]> {
    private final ManagedChannel used = channel;
    private final long signsBefore = signsOfLife;
    private final long restartsBefore = restarts;

    // gRPC's thread sets these, the status last.
    private byte @Nullable [] response;
    private @Nullable Metadata trailers;
    private volatile @Nullable Status status;

    private Call() {}

    /** Returns null until it has ended. */
    public @Nullable Ending poll() {
      Status ending = status;
      if (ending == null) {
        return broken || restartsBefore != restarts
            ? new Ending(ABANDONED, new Metadata(), null)
            : null;
      }
      tend(this, ending);
      return new Ending(ending, requireNonNull(trailers), response);
    }

    /** For when gRPC has missed its own deadline, so that its threads must have lost the call. */
    public void abandon() {
      tend(this, ABANDONED);
    }

    @Override
    public void onHeaders(Metadata headers) {
      response = NO_BYTES;
    }

    @Override
    public void onMessage(byte[] message) {
      response = message;
    }

    @Override
    public void onClose(Status ending, Metadata endingTrailers) {
      trailers = endingTrailers;
      status = ending;
      host.wakeWriter();
    }

    private void start(InputStream request, Metadata headers) {
      try {
        ClientCall<InputStream, byte[]> call =
            used.newCall(method, options.withDeadlineAfter(timeoutNanos, NANOSECONDS));
        call.start(this, headers);
        call.request(1);
        call.sendMessage(request);
        call.halfClose();
      } catch (Throwable fault) {
        broken = true;
        onClose(Status.INTERNAL.withCause(fault), new Metadata());
      }
    }
  }

  private static final class RequestAsIs implements MethodDescriptor.Marshaller<InputStream> {
    @Override
    public InputStream stream(InputStream request) {
      return request;
    }

    @Override
    public InputStream parse(InputStream request) {
      return request;
    }
  }

  private static final class ResponseAsIs implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] response) {
      return new ByteArrayInputStream(response);
    }

    @Override
    public byte[] parse(InputStream response) {
      try {
        return response.readAllBytes();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
