package dev.sluice.grpc.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.setup.SetupException;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.grpc.internal.wire.RequestEncoder;
import dev.sluice.grpc.internal.wire.StoredRequests;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.SpoolSettings;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sends batches with {@code WriteLogEntries}, once another thread has set up the connection. */
public final class GrpcTransport implements Transport {
  /** After a failure that is not passing. A key file may be mounted late. */
  private static final long SETUP_RETRY_NANOS = SECONDS.toNanos(10);

  private final ApiSettings settings;
  private final TransportHost host;
  private final Setup setup;
  private final Worker worker;
  private final @Nullable Codec codec;

  /** Made on first use, which is never on the builder's thread. */
  private @Nullable InsertIds insertIds;

  // The worker sets one of these two. With neither, it is still at work.
  private volatile @Nullable Connection connection;
  private volatile @Nullable Throwable setupFailure;

  private boolean closed;

  // Writer thread only, after the construction.
  private long setupStartedAt;

  /** Whether a batch has met the failure, so that a set-up that fails slowly cannot hide it. */
  private boolean failureReported;

  public GrpcTransport(ApiSettings settings, @Nullable SpoolSettings spool, TransportHost host) {
    this.settings = settings;
    this.host = host;
    this.codec = spool == null ? null : new Codec(spool);
    this.setup = new Setup(settings, host, this::refile);
    LinkTrial.run(setup.usesTls());
    this.worker = new Worker("sluice-setup-" + host.client().logId(), 1);
    startSetup();
  }

  @Override
  public boolean isReady() {
    Throwable failure = setupFailure;
    if (failure != null
        && failureReported
        && (isPassing(failure) || System.nanoTime() - setupStartedAt > SETUP_RETRY_NANOS)) {
      try {
        setupFailure = null;
        startSetup();
      } catch (Throwable fault) {
        setupFailure = failure;
        throw fault;
      }
    }
    return connection != null || setupFailure != null;
  }

  @Override
  public Attempt send(List<Entry> batch) {
    return write(
        batch.size(),
        encoder -> encoder.encode(batch),
        parent -> batch.stream().anyMatch(entry -> isUnder(parent, entry)));
  }

  @Override
  public @Nullable StoredSize storedSize() {
    Connection ready = connection;
    return ready == null ? null : ready.storedSize();
  }

  @Override
  public @Nullable SpoolCodec spoolCodec() {
    return codec;
  }

  private Attempt write(
      int entries, Function<RequestEncoder, InputStream> request, Predicate<String> hasLogUnder) {
    Connection ready = connection;
    if (ready != null) {
      return ready.write(entries, request, hasLogUnder);
    }
    Outcome refusal = refusal(requireNonNull(setupFailure));
    failureReported = true;
    host.wakeWriter();
    return () -> refusal;
  }

  @Override
  public long timeout() {
    return Nanos.of(settings.link().callTimeout());
  }

  @Override
  public boolean reconnect() {
    Connection ready = connection;
    if (ready != null) {
      ready.replaceChannel();
    }
    return ready != null;
  }

  @Override
  public void close() {
    setup.close();
    worker.finish(Duration.ZERO);
    synchronized (this) {
      closed = true;
    }
    Connection ready = connection;
    if (ready != null) {
      ready.close();
    }
  }

  private synchronized InsertIds insertIds() {
    if (insertIds == null) {
      insertIds = new InsertIds();
    }
    return insertIds;
  }

  private void startSetup() {
    worker.execute(this::connect);
    setupStartedAt = System.nanoTime();
    failureReported = false;
  }

  private void connect() {
    try {
      Connection made = new Connection(settings, setup.run(), host, insertIds(), codec != null);
      synchronized (this) {
        if (closed) {
          made.close();
        } else {
          connection = made;
        }
      }
    } catch (Throwable failure) {
      setupFailure = failure;
    }
    host.wakeWriter();
  }

  /**
   * Files later batches by metadata that came late. On the worker, and so after a running set-up.
   */
  private void refile() {
    worker.execute(
        () -> {
          Connection ready = connection;
          if (ready != null) {
            ready.fileUnder(setup.defaults());
          }
        });
  }

  private static boolean isUnder(String ownParent, Entry entry) {
    LogName name = entry.parts().logName();
    return name == null || name.parent() == null || ownParent.equals(name.parent());
  }

  private static boolean isPassing(Throwable failure) {
    return failure instanceof SetupException lack
        ? lack.isPassing()
        : failure instanceof OutOfMemoryError;
  }

  private Outcome refusal(Throwable failure) {
    String description =
        failure instanceof SetupException
            ? String.valueOf(failure.getMessage())
            : "The connection to Cloud Logging could not be set up: " + failure;
    Outcome.Problem problem = new Outcome.Problem(description, failure);
    if (isPassing(failure)) {
      return new Outcome.Unavailable(problem, false);
    }
    return codec == null ? new Outcome.Rejected(problem) : new Outcome.Denied(problem);
  }

  private final class Codec implements SpoolCodec {
    private final SpoolSettings spool;
    private final Defaults unfiled = Defaults.unfiled(host.client().logId());
    private @Nullable RequestEncoder encoder;

    Codec(SpoolSettings spool) {
      this.spool = spool;
    }

    @Override
    public SpoolSettings settings() {
      return spool;
    }

    @Override
    public ByteBuffer encode(List<Entry> batch) {
      Connection ready = connection;
      Defaults defaults = ready == null ? unfiled : ready.defaults();
      if (encoder == null || !encoder.defaults().equals(defaults)) {
        encoder = new RequestEncoder(defaults, insertIds());
      }
      return encoder.encodeInPlace(batch);
    }

    @Override
    public Request decode(byte[] stored) throws IOException {
      return StoredRequests.decode(stored);
    }

    @Override
    public Attempt send(Request request, boolean deniedBefore) {
      return write(
          request.entries().size(),
          current -> current.encode(request),
          // A portion of what was denied as a whole tells nothing of a wrong route.
          parent -> deniedBefore || StoredRequests.hasLogUnder(parent, request));
    }
  }
}
