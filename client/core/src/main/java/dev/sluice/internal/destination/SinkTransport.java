package dev.sluice.internal.destination;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.EntryView;
import dev.sluice.LogSink;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.View;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.BaseSubscriber;

/** Hands batches to the user's sink, on a thread that the sink may block. */
public final class SinkTransport implements Transport {
  private final LogSink sink;
  private final TransportHost host;
  private final Worker worker;

  /**
   * Reactor passes on no {@code Error} that strikes on one of its schedulers, so a sink can fall
   * silent for good. The time doubles whenever it runs out, in case the sink is only slow.
   */
  private long timeout = SECONDS.toNanos(30);

  private @Nullable Write latest;

  public SinkTransport(LogSink sink, TransportHost host) {
    this.sink = sink;
    this.host = host;
    this.worker = new Worker("sluice-sink-" + host.client().name(), 1);
  }

  @Override
  public Attempt send(List<Entry> batch) {
    Write write = new Write();
    worker.execute(() -> write.start(batch));
    latest = write;
    return write;
  }

  /** A sink that blocks its thread is alive, and may take as long as it likes. */
  @Override
  public boolean isReady() {
    return latest == null || latest.returned;
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  public long timeout() {
    return timeout;
  }

  @Override
  public void close() {
    if (latest != null) {
      worker.execute(latest.subscriber::dispose);
    }
    worker.finish(Duration.ofMillis(100));
  }

  private final class Write implements Attempt {
    volatile boolean returned;
    private volatile boolean completed;
    private volatile @Nullable Throwable error;

    final BaseSubscriber<Void> subscriber =
        new BaseSubscriber<>() {
          @Override
          protected void hookOnComplete() {
            completed = true;
            host.wakeWriter();
          }

          @Override
          protected void hookOnError(Throwable failure) {
            error = failure;
            host.wakeWriter();
          }
        };

    void start(List<Entry> batch) {
      try {
        sink.write(batch.stream().<EntryView>map(View::new).toList()).subscribe(subscriber);
      } catch (Throwable thrown) {
        error = thrown;
      }
      returned = true;
      host.wakeWriter();
    }

    @Override
    public @Nullable Outcome poll() {
      Throwable signalled = error;
      if (completed || signalled == null) {
        return completed ? Outcome.STORED : null;
      }
      Throwable cause = Exceptions.unwrap(signalled);
      if (cause instanceof OutOfMemoryError || cause.getCause() instanceof OutOfMemoryError) {
        throw (OutOfMemoryError) (cause instanceof OutOfMemoryError ? cause : cause.getCause());
      }
      Outcome.Problem problem =
          new Outcome.Problem("The sink failed with " + Text.of(cause) + ".", cause);
      return cause instanceof IOException
              || cause instanceof UncheckedIOException
              || cause instanceof TimeoutException
          ? new Outcome.Unavailable(problem, false)
          : new Outcome.Rejected(problem);
    }

    @Override
    public void cancel() {
      worker.execute(subscriber::dispose);
      timeout = Math.min(2 * timeout, Nanos.NEVER);
    }
  }
}
