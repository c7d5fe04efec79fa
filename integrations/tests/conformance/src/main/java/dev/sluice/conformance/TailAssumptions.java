package dev.sluice.conformance;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** What a stream sends, and that it agrees with lists, on which filling a gap rests. */
final class TailAssumptions {
  private static final int COUNT = 20;
  private static final Duration POLL = Duration.ofMillis(50);

  /** What a stream has brought so far. */
  private static final class Received implements StreamObserver<TailLogEntriesResponse> {
    final List<LogEntry> entries = new CopyOnWriteArrayList<>();
    final AtomicReference<@Nullable Status> ending = new AtomicReference<>();

    @Override
    public void onNext(TailLogEntriesResponse response) {
      entries.addAll(response.getEntriesList());
    }

    @Override
    public void onError(Throwable failure) {
      ending.set(Status.fromThrowable(failure));
    }

    @Override
    public void onCompleted() {
      ending.set(Status.OK);
    }

    List<LogEntry> starting(String prefix) {
      return entries.stream().filter(entry -> entry.getInsertId().startsWith(prefix)).toList();
    }

    void await(Service service, BooleanSupplier condition, Duration pause) {
      boolean inTime =
          service.waitUntil(() -> ending.get() != null || condition.getAsBoolean(), pause);
      Status status = ending.get();
      if (status != null) {
        throw status.asRuntimeException();
      }
      Expect.that(inTime, "The stream is open, and only %d entries came".formatted(entries.size()));
    }
  }

  private TailAssumptions() {}

  static List<Assumption> all() {
    Received stream = new Received();
    return List.of(
        Assumption.ofCall(
            "tailing: a live stream sends each new matching entry once, also with an old timestamp",
            service -> followStream(service, stream)),
        Assumption.ofStored(
            "tailing: a stream and a list give an entry the same timestamp and receiveTimestamp",
            service -> compareWithList(service, stream.starting("streamed-"))),
        Assumption.ofCall(
            "tailing: a second name beside a project is refused", TailAssumptions::tailTwoNames),
        Assumption.ofCall(
            "tailing: LogReader emits each entry once, from the moment of subscribing",
            TailAssumptions::followReader));
  }

  private static void followStream(Service service, Received stream) {
    Runnable cancel = service.reads.tail(request(service, "stream").build(), stream);
    try {
      awaitLive(service, stream, "stream");
      List<String> ids = ids("streamed-");
      List<LogEntry.Builder> entries = new ArrayList<>();
      entries.add(entry(service, "other", "streamed-unwanted"));
      ids.forEach(id -> entries.add(entry(service, "stream", id)));
      entries.get(1).setTimestamp(Service.timestampOf(service.start.minus(Duration.ofHours(1))));
      service.write(entries);
      awaitEachOnce(service, stream, "streamed-");
    } finally {
      cancel.run();
    }
  }

  private static void compareWithList(Service service, List<LogEntry> streamed) {
    Expect.that(!streamed.isEmpty(), "Nothing was streamed");
    for (LogEntry entry : streamed) {
      LogEntry listed = service.only(entry.getInsertId());
      Expect.that(entry.hasReceiveTimestamp(), "A streamed entry has no receiveTimestamp");
      Expect.equal("The listed timestamp", listed.getTimestamp(), entry.getTimestamp());
      Expect.equal(
          "The listed receiveTimestamp", listed.getReceiveTimestamp(), entry.getReceiveTimestamp());
    }
  }

  private static void tailTwoNames(Service service) {
    Received stream = new Received();
    String view = service.target.parent() + "/locations/global/buckets/_Default/views/_AllLogs";
    Runnable cancel =
        service.reads.tail(request(service, "two").addResourceNames(view).build(), stream);
    try {
      Expect.invalid(() -> awaitLive(service, stream, "two"));
    } finally {
      cancel.run();
    }
  }

  /** Nothing but an entry shows that a stream is live, so it writes probes until one comes. */
  private static void awaitLive(Service service, Received stream, String set) {
    AtomicInteger probes = new AtomicInteger();
    stream.await(
        service,
        () -> {
          service.write(List.of(entry(service, set, set + "-probe-" + probes.incrementAndGet())));
          return !stream.entries.isEmpty();
        },
        service.target.pause());
  }

  private static void followReader(Service service) {
    Received emitted = new Received();
    Disposable tail =
        service
            .reader
            .tail(filter(service, "reader"), options -> options.bufferWindow(Duration.ZERO))
            .subscribe(emitted.entries::add, emitted::onError);
    try {
      service.write(ids("emitted-").stream().map(id -> entry(service, "reader", id)).toList());
      awaitEachOnce(service, emitted, "emitted-");
    } finally {
      tail.dispose();
    }
  }

  private static void awaitEachOnce(Service service, Received stream, String prefix) {
    stream.await(service, () -> stream.starting(prefix).size() >= COUNT, POLL);
    service.pause();
    Expect.equal(
        "What came",
        Service.idsOf(stream.starting(prefix)).stream().sorted().toList(),
        ids(prefix));
  }

  private static TailLogEntriesRequest.Builder request(Service service, String set) {
    return TailLogEntriesRequest.newBuilder()
        .addResourceNames(service.target.parent())
        .setFilter(filter(service, set))
        .setBufferWindow(com.google.protobuf.Duration.newBuilder().setNanos(100_000_000));
  }

  private static String filter(Service service, String set) {
    return "log_id(\"%s\") AND labels.set=%s".formatted(service.logId, set);
  }

  private static LogEntry.Builder entry(Service service, String set, String insertId) {
    return service.entry(insertId).putLabels("set", set);
  }

  private static List<String> ids(String prefix) {
    return IntStream.range(0, COUNT).mapToObj(i -> "%s%02d".formatted(prefix, i)).toList();
  }
}
