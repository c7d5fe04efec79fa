package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.grpc.internal.wire.RequestEncoder;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.InputStream;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the calls, on one channel at a time. Once it is built, only the writer uses it. */
final class Connection {
  static final MethodDescriptor<InputStream, InputStream> WRITE =
      MethodDescriptor.newBuilder(new AsIs(), new AsIs())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();
  private static final Metadata.Key<String> API_CLIENT =
      Metadata.Key.of("x-goog-api-client", Metadata.ASCII_STRING_MARSHALLER);

  private static final Status ABANDONED =
      Status.INTERNAL.withCause(new IllegalStateException("gRPC failed, so the call was given up"));

  private final StatusInterpreter interpreter;
  private final ChannelFactory channels;
  private final @Nullable Authorizer authorizer;
  private final CallOptions options;
  private final long timeoutNanos;
  private final long idleLimitMillis;
  private final TransportHost host;
  private final InsertIds insertIds;

  /** The set-up thread replaces it when metadata comes late. */
  private volatile RequestEncoder encoder;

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

  Connection(
      ApiSettings settings,
      Setup.Result setup,
      TransportHost host,
      InsertIds insertIds,
      boolean spooled) {
    this.insertIds = insertIds;
    this.encoder = new RequestEncoder(setup.defaults(), insertIds);
    this.interpreter = new StatusInterpreter(setup.endpoint(), setup.defaults().parent(), spooled);
    this.authorizer =
        setup.credentials() == null
            ? null
            : new Authorizer(setup.credentials(), setup.quotaProject(), host.client().logId());
    this.options =
        CallOptions.DEFAULT
            .withCallCredentials(authorizer)
            .withCompression(settings.link().gzip() ? "gzip" : null);
    this.timeoutNanos = NANOSECONDS.convert(settings.link().callTimeout());
    this.idleLimitMillis = settings.link().idleLimit().toMillis();
    this.host = host;
    this.channels =
        new ChannelFactory(
            setup.endpoint(),
            authorizer != null,
            settings.link().trustedCertificates(),
            host.client().logId());
    try {
      this.channel = channels.open();
      // Once a new JVM is under load, its first handshake takes long enough to fill the queue.
      channel.getState(true);
    } catch (RuntimeException | LinkageError failure) {
      channels.close();
      throw failure;
    }
  }

  /** Starts a call with this many entries, which the function encodes. */
  Attempt write(
      int entries, Function<RequestEncoder, InputStream> request, Predicate<String> hasLogUnder) {
    if (broken
        || System.currentTimeMillis() - usedAtMillis > idleLimitMillis
        || (unused && channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE)) {
      replaceChannel();
    }
    unused = false;
    return new Write(entries, request, hasLogUnder);
  }

  /** Any thread may call this. */
  StoredSize storedSize() {
    return encoder.storedSize();
  }

  Defaults defaults() {
    return encoder.defaults();
  }

  void fileUnder(Defaults defaults) {
    encoder = new RequestEncoder(defaults, insertIds);
  }

  /** Calls in flight go on until they end by themselves, unless gRPC has failed. */
  void replaceChannel() {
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

  void close() {
    channels.close();
    if (authorizer != null) {
      authorizer.close();
    }
  }

  /** Keeps gRPC from outwaiting our retries, on a broken connection or in its own backoff. */
  @SuppressWarnings("ReferenceEquality")
  private void tend(Call call, Status status) {
    if (call.used != channel) {
      return;
    }
    boolean late = status.getCode() == Status.Code.DEADLINE_EXCEEDED;
    if (StatusInterpreter.isLocalFault(status)) {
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

  /** One call, and a second with a new token if the service refuses the first's. */
  private final class Write implements Attempt {
    private final int entries;
    private final Function<RequestEncoder, InputStream> request;
    private final Predicate<String> hasLogUnder;
    private final long token = authorizer == null ? 0 : authorizer.tokenNumber();
    private Call call;
    private boolean repeated;

    Write(
        int entries, Function<RequestEncoder, InputStream> request, Predicate<String> hasLogUnder) {
      this.hasLogUnder = hasLogUnder;
      this.entries = entries;
      this.request = request;
      this.call = new Call().start(request.apply(encoder));
    }

    @Override
    public @Nullable Outcome poll() {
      Status status = call.status;
      if (status == null) {
        return broken || call.restartsBefore != restarts
            ? interpreter.of(ABANDONED, new Metadata(), entries, hasLogUnder)
            : null;
      }
      tend(call, status);
      // A status that we made ourselves, for want of a token, has a cause.
      if (authorizer != null
          && !repeated
          && status.getCode() == Status.Code.UNAUTHENTICATED
          && status.getCause() == null) {
        authorizer.distrust(token);
        call = new Call().start(request.apply(encoder));
        repeated = true;
        return null;
      }
      return interpreter.of(status, requireNonNull(call.trailers), entries, hasLogUnder);
    }

    /** gRPC has missed its own deadline, so its threads have lost the call. */
    @Override
    public void cancel() {
      tend(call, ABANDONED);
    }
  }

  private final class Call extends ClientCall.Listener<InputStream> {
    final ManagedChannel used = channel;
    final long signsBefore = signsOfLife;
    final long restartsBefore = restarts;

    // gRPC's thread sets these, the status last.
    @Nullable Metadata trailers;
    volatile @Nullable Status status;

    Call start(InputStream request) {
      Metadata headers = new Metadata();
      headers.put(API_CLIENT, "gl-java/" + Runtime.version().feature() + " sluice");
      usedAtMillis = System.currentTimeMillis();
      try {
        ClientCall<InputStream, InputStream> call =
            used.newCall(WRITE, options.withDeadlineAfter(timeoutNanos, NANOSECONDS));
        call.start(this, headers);
        call.request(1);
        call.sendMessage(request);
        call.halfClose();
      } catch (Throwable fault) {
        broken = true;
        onClose(Status.INTERNAL.withCause(fault), new Metadata());
      }
      return this;
    }

    @Override
    public void onClose(Status ending, Metadata endingTrailers) {
      trailers = endingTrailers;
      status = ending;
      host.wakeWriter();
    }
  }

  private static final class AsIs implements MethodDescriptor.Marshaller<InputStream> {
    @Override
    public InputStream stream(InputStream request) {
      return request;
    }

    /** The response has no fields. */
    @Override
    public InputStream parse(InputStream response) {
      return InputStream.nullInputStream();
    }
  }
}
