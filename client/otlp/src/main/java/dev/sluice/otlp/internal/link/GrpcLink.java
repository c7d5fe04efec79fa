package dev.sluice.otlp.internal.link;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.grpc.internal.ChannelFactory;
import dev.sluice.grpc.internal.LinkTrial;
import dev.sluice.grpc.internal.UnaryChannel;
import dev.sluice.grpc.internal.wire.EncodedRequest;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.protobuf.SpareBuffers;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** OTLP over gRPC. It is the only class here that needs {@code sluice-grpc}. */
public final class GrpcLink implements Link {
  private static final String METHOD = "opentelemetry.proto.collector.logs.v1.LogsService/Export";

  /** NATs and firewalls forget an idle connection without a reset, some after four minutes. */
  private static final Duration IDLE_LIMIT = Duration.ofMinutes(2);

  private final OtlpSettings settings;
  private final SpareBuffers spares;
  private final TransportHost host;
  private final Answers answers;
  private final Worker worker;

  // The worker sets one of these two. With neither, it is still at work.
  private volatile @Nullable UnaryChannel channel;
  private volatile @Nullable Throwable setupFailure;

  private boolean closed;

  public GrpcLink(OtlpSettings settings, SpareBuffers spares, TransportHost host) {
    Library.require(Library.GRPC, Library.GUAVA);
    LinkTrial.run(false);
    this.settings = settings;
    this.spares = spares;
    this.host = host;
    this.answers = new Answers(settings, host);
    this.worker = new Worker("sluice-setup-" + host.client().logId(), 1);
    worker.execute(this::connect);
  }

  @Override
  public boolean isReady() {
    return channel != null || setupFailure != null;
  }

  @Override
  public Attempt send(WireBuffer request, int records) {
    UnaryChannel ready = channel;
    if (ready == null) {
      return failedSetup();
    }
    Metadata headers = new Metadata();
    settings.headers.forEach(
        (name, value) ->
            headers.put(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER), value));
    UnaryChannel.Call call = ready.start(new EncodedRequest(request, spares::offer), headers);
    return new Attempt() {
      @Override
      public @Nullable Outcome poll() {
        UnaryChannel.Ending ending = call.poll();
        return ending == null ? null : outcomeOf(ending, records);
      }

      @Override
      public void cancel() {
        call.abandon();
      }
    };
  }

  @Override
  public boolean reconnect() {
    UnaryChannel ready = channel;
    if (ready != null) {
      ready.replace();
    }
    return ready != null;
  }

  @Override
  public void close() {
    worker.finish(Duration.ZERO);
    synchronized (this) {
      closed = true;
    }
    UnaryChannel ready = channel;
    if (ready != null) {
      ready.close();
    }
  }

  /** Follows the specification's table of what is retried. */
  private Outcome outcomeOf(UnaryChannel.Ending ending, int records) {
    Status status = ending.status();
    if (status.isOk()) {
      return answers.accepted(requireNonNullElse(ending.response(), new byte[0]), records);
    }
    Throwable cause = status.getCause();
    String words =
        requireNonNullElse(status.getDescription(), "")
            + (cause == null ? "" : " " + Text.of(cause));
    Outcome.Problem problem = answers.problem(status.getCode().name(), words, cure(status), cause);
    byte[] details =
        ending
            .trailers()
            .get(Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER));
    Duration delay = details == null ? null : Answers.retryDelayOf(details);
    return switch (status.getCode()) {
      case CANCELLED, DEADLINE_EXCEEDED, ABORTED, OUT_OF_RANGE, UNAVAILABLE, DATA_LOSS ->
          Answers.after(requireNonNullElse(delay, Duration.ZERO), problem);
      case RESOURCE_EXHAUSTED -> {
        if (delay != null) {
          yield Answers.after(delay, problem);
        }
        // Our own side uses the same words for a response that is too large.
        yield ending.response() == null && Answers.saysTooLarge(words)
            ? new Outcome.TooLarge(problem)
            : new Outcome.Rejected(problem);
      }
      // A status with a cause is not the receiver's: the connection broke, or gRPC did.
      case INTERNAL, UNKNOWN ->
          cause != null ? new Outcome.Unavailable(problem, false) : new Outcome.Rejected(problem);
      default -> new Outcome.Rejected(problem);
    };
  }

  private String cure(Status status) {
    return switch (status.getCode()) {
      case UNAUTHENTICATED, PERMISSION_DENIED -> Answers.CHECK_CREDENTIALS;
      case UNIMPLEMENTED -> " Check that the receiver has a pipeline for logs.";
      default -> settings.protocolHint();
    };
  }

  /** Fails one attempt, and sets up again for the next. */
  private Attempt failedSetup() {
    Throwable failure = requireNonNull(setupFailure);
    Outcome outcome =
        new Outcome.Unavailable(
            answers.problem("a failure to set up gRPC", Text.of(failure), "", failure), false);
    try {
      setupFailure = null;
      worker.execute(this::connect);
    } catch (Throwable fault) {
      setupFailure = failure;
      throw fault;
    }
    host.wakeWriter();
    return () -> outcome;
  }

  private void connect() {
    try {
      UnaryChannel made =
          new UnaryChannel(
              new ChannelFactory(settings.address.endpoint(), security(), host.client().logId()),
              UnaryChannel.method(METHOD),
              CallOptions.DEFAULT
                  .withCompression(settings.gzip ? "gzip" : null)
                  .withMaxInboundMessageSize(Answers.MOST_BYTES),
              settings.timeout,
              IDLE_LIMIT,
              host);
      synchronized (this) {
        if (closed) {
          made.close();
        } else {
          channel = made;
        }
      }
    } catch (Throwable failure) {
      setupFailure = failure;
    }
    host.wakeWriter();
  }

  private ChannelCredentials security() throws GeneralSecurityException, IOException {
    if (!settings.address.tls()) {
      return InsecureChannelCredentials.create();
    }
    TlsChannelCredentials.Builder tls = TlsChannelCredentials.newBuilder();
    Optional.ofNullable(settings.tls.trustManagers()).ifPresent(tls::trustManager);
    Optional.ofNullable(settings.tls.keyManagers()).ifPresent(tls::keyManager);
    return tls.build();
  }
}
