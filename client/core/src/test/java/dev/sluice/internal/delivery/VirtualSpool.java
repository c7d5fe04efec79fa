package dev.sluice.internal.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Severity;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SegmentReader;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.SpoolSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Real files for a {@link VirtualDelivery}, worked on between its steps. An entry is one line. */
final class VirtualSpool implements SpoolCodec {
  static final String UNDECODABLE = "undecodable";

  final Path directory;
  private final long maxBytes;
  private final ByteArrayOutputStream reports = new ByteArrayOutputStream();
  final PrintStream standardError = new PrintStream(reports, true, UTF_8);
  private final Deque<Runnable> writes = new ArrayDeque<>();
  private final Deque<Runnable> others = new ArrayDeque<>();
  VirtualDelivery owner;
  long replayBytesPerSecond = 1L << 40;

  /** While set, nothing is written. */
  boolean hung;

  /** While set, each write fails. */
  boolean failing;

  int syncs;

  VirtualSpool(Path directory, long maxBytes) {
    this.directory = directory;
    this.maxBytes = maxBytes;
  }

  /** Starts a delivery with a queue of 64 entries, batches of eight and two calls. */
  VirtualDelivery start(long maxWait) {
    VirtualDelivery virtual =
        new VirtualDelivery(new Capacity(64, 1 << 20), new Capacity(8, 1 << 18), 2, maxWait, this);
    virtual.advance(0);
    return virtual;
  }

  static List<String> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(Integer::toString).toList();
  }

  /** Logs the numbers, each with a severity that makes it a record of its own. */
  void log(int from, int to) {
    numbers(from, to).forEach(this::log);
  }

  void log(String message) {
    owner.delivery.intake.offer(owner.entry(Severity.ERROR, message));
    owner.advance(25);
  }

  void close() {
    owner.delivery.beginShutdown(0);
    owner.advance(5000);
    assertThat(owner.delivery.isStopped()).isTrue();
  }

  /** Returns what was said on standard error so far. */
  List<String> reports() throws InterruptedException {
    if (!owner.delivery.isStopped()) {
      CountDownLatch done = new CountDownLatch(1);
      owner.delivery.reportLosses(done);
      owner.advance(0);
      assertThat(done.await(30, SECONDS)).isTrue();
    }
    return reports.toString(UTF_8).lines().toList();
  }

  List<Path> segments() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(".spool")).sorted().toList();
    }
  }

  /** Returns the messages of each record that the next start would send. */
  List<List<String>> unsettledRecords() throws IOException {
    List<List<String>> records = new ArrayList<>();
    for (Path file : segments()) {
      try (SegmentReader reader = new SegmentReader(file, Files.size(file))) {
        for (RecordHeader header = reader.firstFrom(SegmentHeader.BYTES);
            header != null;
            header = reader.after(header)) {
          if (!header.settled()) {
            records.add(new String(reader.requestOf(header), UTF_8).lines().toList());
          }
        }
      }
    }
    return records;
  }

  long bytes() throws IOException {
    return segments().stream().mapToLong(file -> file.toFile().length()).sum();
  }

  SpoolThreads threads() {
    return new SpoolThreads(
        task -> {
          writes.add(task);
          if (owner.delivery.intake.isClosed()) {
            FaultPoints.unwatched(this::runTasks); // A close waits for its tasks.
          }
        },
        others::add,
        task -> {
          syncs++;
          others.add(task);
        });
  }

  /** Returns whether there was any. */
  boolean runTasks() {
    boolean any = false;
    for (Runnable task;
        (task = others.isEmpty() && !hung ? writes.poll() : others.poll()) != null;
        any = true) {
      task.run();
    }
    return any;
  }

  @Override
  public SpoolSettings settings() {
    return new SpoolSettings(directory, maxBytes, replayBytesPerSecond);
  }

  @Override
  public ByteBuffer encode(List<Entry> batch) {
    if (failing) {
      throw new UncheckedIOException(new IOException("No space left on device"));
    }
    return ByteBuffer.wrap(
        batch.stream()
            .map(entry -> entry.message() + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8));
  }

  @Override
  public Request decode(byte[] stored) throws IOException {
    String text = new String(stored, UTF_8);
    if (text.contains(UNDECODABLE)) {
      throw new IOException("malformed");
    }
    return new Request(
        ByteBuffer.allocate(0),
        text.lines().map(line -> ByteBuffer.wrap(line.getBytes(UTF_8))).toList());
  }

  @Override
  public Attempt send(Request request, boolean deniedBefore) {
    return owner.send(
        request.entries().stream()
            .map(line -> owner.entry(Severity.INFO, new String(line.array(), UTF_8)))
            .toList());
  }
}
