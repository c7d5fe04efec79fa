package dev.sluice.internal.destination;

import static java.util.Objects.requireNonNull;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.OutOfMemoryRetries;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Task;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Formats and writes on a thread of its own, so that a pipe nobody reads stalls only that thread.
 */
public final class LineTransport implements Transport {
  /** Consecutive lines for one target. */
  private record Run(LineTarget target, boolean forPeople, ByteBuffer lines) {}

  private final TransportHost host;
  private final LineFormat.Factory factory;
  private final List<LineTarget> targets;
  private final Worker worker;
  private final OutOfMemoryRetries memoryRetries = new OutOfMemoryRetries();

  /** Made by the worker, and closed by the writer, since the worker may be stuck. */
  private final List<LineFormat> formats = new CopyOnWriteArrayList<>();

  // The rest is the worker's. It describes the latest batch, so that a retry repeats no line.
  private final LineBuffer buffer = new LineBuffer();
  private final List<Run> runs = new ArrayList<>();
  private int[] lineStarts = {};
  private Map<Integer, Outcome.Problem> failed = Map.of();
  private @Nullable List<Entry> unfinished;

  /** The first target takes the entries below WARNING, and the last the rest. */
  public LineTransport(
      String name, TransportHost host, LineFormat.Factory factory, List<LineTarget> targets) {
    this.host = host;
    this.factory = factory;
    this.targets = targets;
    this.worker = new Worker("sluice-" + name + "-" + host.client().name(), 1);
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  public Attempt send(List<Entry> batch) {
    Write write = new Write();
    write.start(worker, host::wakeWriter, () -> write.outcome = write(batch));
    return write;
  }

  @Override
  public void close() {
    // Nothing is buffered, so a failure to close loses nothing.
    targets.forEach(target -> new Task().start(worker, () -> {}, target::close));
    worker.finish(Duration.ofMillis(100));
    formats.forEach(LineFormat::close);
  }

  @SuppressWarnings("ReferenceEquality")
  private Outcome write(List<Entry> batch) {
    if (batch != unfinished) {
      unfinished = null;
      format(batch);
      unfinished = batch;
    }
    try {
      for (Run run : runs) {
        write(run);
      }
    } catch (IOException failure) {
      return new Outcome.Unavailable(problem(failure), false);
    }
    Outcome outcome =
        failed.size() == batch.size()
            ? new Outcome.Rejected(requireNonNull(failed.get(0)))
            : new Outcome.Stored(failed);
    unfinished = null;
    return outcome;
  }

  private void write(Run run) throws IOException {
    while (run.lines().hasRemaining()) {
      int from = run.lines().position();
      try {
        run.target().write(run.lines(), run.forPeople());
      } catch (UncheckedIOException forGood) {
        Outcome.Problem problem = problem(forGood);
        for (int i = 0; i < lineStarts.length && lineStarts[i] < run.lines().position(); i++) {
          if (lineStarts[i] >= from) {
            failed.putIfAbsent(i, problem);
          }
        }
      }
    }
  }

  private void format(List<Entry> batch) {
    while (formats.size() < targets.size()) {
      formats.add(factory.create(host, targets.get(formats.size()).isTerminal()));
    }
    buffer.truncate(0);
    runs.clear();
    lineStarts = new int[batch.size()];
    failed = new HashMap<>();
    int runStart = 0;
    for (int i = 0; i < batch.size(); i++) {
      int target = targetOf(batch.get(i));
      lineStarts[i] = buffer.size();
      try {
        formats.get(target).write(batch.get(i), buffer);
      } catch (Throwable fault) {
        if (fault instanceof OutOfMemoryError shortage
            && memoryRetries.isWorthAnotherTry(batch.get(i))) {
          throw shortage;
        }
        buffer.truncate(lineStarts[i]);
        failed.put(
            i, new Outcome.Problem("The format threw " + fault.getClass().getName() + ".", fault));
      }
      if (i + 1 == batch.size() || targetOf(batch.get(i + 1)) != target) {
        runs.add(
            new Run(
                targets.get(target),
                formats.get(target).isForPeople(),
                ByteBuffer.wrap(buffer.array(), runStart, buffer.size() - runStart)));
        runStart = buffer.size();
      }
    }
  }

  private int targetOf(Entry entry) {
    return entry.severity().isAtLeast(Severity.WARNING) ? targets.size() - 1 : 0;
  }

  private static Outcome.Problem problem(Exception failure) {
    return new Outcome.Problem(String.valueOf(failure.getMessage()), failure);
  }

  private static final class Write extends Task implements Attempt {
    @Nullable Outcome outcome;

    @Override
    public @Nullable Outcome poll() throws Throwable {
      Throwable fault = failure();
      if (fault != null) {
        throw fault;
      }
      return isDone() ? outcome : null;
    }
  }
}
