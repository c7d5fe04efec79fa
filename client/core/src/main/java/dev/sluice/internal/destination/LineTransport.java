package dev.sluice.internal.destination;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Formats and writes on a thread of its own, so that a pipe nobody reads stalls only that thread.
 */
public final class LineTransport implements Transport {
  /** Consecutive lines for one target. */
  private record Run(LineTarget target, ByteBuffer lines) {}

  private final ClientIdentity client;
  private final LineFormat.Factory factory;
  private final List<LineTarget> targets;
  private final Worker worker;

  /** Made by the worker, and closed by the writer, since the worker may be stuck. */
  private final List<LineFormat> formats = new CopyOnWriteArrayList<>();

  // The rest is the worker's. It describes the latest batch, so that a retry repeats no line.

  private final LineBuffer buffer = new LineBuffer();
  private final Deque<Run> unwritten = new ArrayDeque<>();
  private Map<Integer, Outcome.Problem> unformatted = Map.of();
  private @Nullable List<Entry> interrupted;

  /** The first target takes the entries below WARNING, and the last the rest. */
  public LineTransport(
      String name, TransportHost host, LineFormat.Factory factory, List<LineTarget> targets) {
    this.client = host.client();
    this.factory = factory;
    this.targets = targets;
    this.worker = new Worker("sluice-" + name + "-" + client.name(), 1);
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    return CompletableFuture.supplyAsync(() -> write(batch), worker);
  }

  @Override
  public void close() {
    worker.execute(this::closeTargets);
    worker.finish(Duration.ofMillis(100));
    formats.forEach(LineFormat::close);
  }

  @SuppressWarnings("ReferenceEquality")
  private Outcome write(List<Entry> batch) {
    if (batch != interrupted) {
      format(batch);
    }
    interrupted = null;
    try {
      for (; !unwritten.isEmpty(); unwritten.remove()) {
        unwritten.element().target().write(unwritten.element().lines());
      }
      return new Outcome.Stored(unformatted);
    } catch (IOException failure) {
      interrupted = batch;
      return new Outcome.Unavailable(
          new Outcome.Problem(String.valueOf(failure.getMessage()), failure), false);
    } catch (UncheckedIOException forGood) {
      return new Outcome.Rejected(
          new Outcome.Problem(String.valueOf(forGood.getMessage()), forGood));
    }
  }

  private void format(List<Entry> batch) {
    if (formats.isEmpty()) {
      targets.forEach(target -> formats.add(factory.create(client, target.isTerminal())));
    }
    buffer.truncate(0);
    unwritten.clear();
    unformatted = new HashMap<>();
    int runStart = 0;
    for (int i = 0; i < batch.size(); i++) {
      int target = targetOf(batch.get(i));
      int lineStart = buffer.size();
      try {
        formats.get(target).write(batch.get(i), buffer);
      } catch (Throwable fault) {
        buffer.truncate(lineStart);
        unformatted.put(
            i, new Outcome.Problem("The format threw " + fault.getClass().getName() + ".", fault));
      }
      if (i + 1 == batch.size() || targetOf(batch.get(i + 1)) != target) {
        unwritten.add(
            new Run(
                targets.get(target),
                ByteBuffer.wrap(buffer.array(), runStart, buffer.size() - runStart)));
        runStart = buffer.size();
      }
    }
  }

  private int targetOf(Entry entry) {
    return entry.severity().isAtLeast(Severity.WARNING) ? targets.size() - 1 : 0;
  }

  private void closeTargets() {
    for (LineTarget target : targets) {
      try {
        target.close();
      } catch (IOException failure) {
        // Nothing is buffered, so nothing is lost.
      }
    }
  }
}
