package dev.sluice.grpc.internal.read;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.protobuf.util.Timestamps;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** A service in virtual time, whose streams and lists each show an entry only after a lag. */
final class SimulatedService implements Tail.Source {
  private static final Pattern BOUND = Pattern.compile("(receiveT|t)imestamp(>=|<)\"(.*?)\"");
  private static final Duration WINDOW = Duration.ofSeconds(2);

  /** Times are milliseconds. */
  private record Stored(LogEntry entry, long streamedAt, long listedAt) {}

  private final Scheduler time;
  private final List<Stored> stored = new ArrayList<>();
  private final Queue<Duration> outages = new ArrayDeque<>();

  final List<Long> listCalls = new ArrayList<>();
  Duration listLatency = Duration.ZERO;

  /** How long a stream takes to go live after it has opened. */
  Duration streamDelay = Duration.ZERO;

  /** The stream has what comes after this. */
  private long position;

  SimulatedService(Scheduler time) {
    this.time = time;
  }

  long now() {
    return time.now(MILLISECONDS);
  }

  /** Stores an entry that is received now, and returns its insert id. */
  String write(long stampedMillisAgo, long streamLagMillis, long listLagMillis) {
    LogEntry entry =
        LogEntry.newBuilder()
            .setInsertId("%07d".formatted(stored.size()))
            .setTimestamp(Timestamps.fromMillis(now() - stampedMillisAgo))
            .setReceiveTimestamp(Timestamps.fromMillis(now()))
            .build();
    stored.add(new Stored(entry, now() + streamLagMillis + 1, now() + listLagMillis));
    return entry.getInsertId();
  }

  /** Ends the stream in place of its next response, and opens no other for this long. */
  void breakStream(Duration outage) {
    outages.add(outage);
  }

  @Override
  public Flux<TailLogEntriesResponse> responses(Runnable onOpen, Runnable onEnd) {
    Runnable open =
        () -> {
          position = now() + streamDelay.toMillis();
          onOpen.run();
        };
    Mono<TailLogEntriesResponse> next =
        Mono.delay(WINDOW)
            .flatMap(
                tick -> {
                  if (outages.isEmpty()) {
                    return Mono.just(response());
                  }
                  onEnd.run();
                  return Mono.delay(outages.remove()).then(Mono.fromRunnable(open));
                });
    return Mono.fromRunnable(open).thenMany(Demand.before(next.flux()).repeat());
  }

  @Override
  public Flux<LogEntry> list(String filter) {
    Predicate<LogEntry> matches = entry -> true;
    for (Matcher bound = BOUND.matcher(filter); bound.find(); ) {
      boolean received = !bound.group(1).equals("t");
      boolean below = bound.group(2).equals("<");
      Instant limit = Instant.parse(bound.group(3));
      matches =
          matches.and(
              entry -> {
                Receipt receipt = Receipt.of(entry);
                return (received ? receipt.received() : receipt.identity().timestamp())
                        .isBefore(limit)
                    == below;
              });
    }
    Predicate<LogEntry> selection = matches;
    return Flux.defer(
        () -> {
          long began = now();
          List<LogEntry> found =
              stored.stream()
                  .filter(one -> one.listedAt() <= began && selection.test(one.entry()))
                  .map(Stored::entry)
                  .sorted(Comparator.comparing(LogEntry::getTimestamp, Timestamps.comparator()))
                  .toList();
          return Flux.range(0, found.size() / Query.LARGEST_PAGE + 1)
              .concatMap(page -> page(found, page * Query.LARGEST_PAGE));
        });
  }

  private Flux<LogEntry> page(List<LogEntry> found, int first) {
    listCalls.add(now());
    return Mono.delay(listLatency)
        .flatMapIterable(
            tick -> found.subList(first, Math.min(first + Query.LARGEST_PAGE, found.size())));
  }

  private TailLogEntriesResponse response() {
    long from = position;
    long to = now();
    position = Math.max(from, to);
    return TailLogEntriesResponse.newBuilder()
        .addAllEntries(
            stored.stream()
                .filter(one -> one.streamedAt() > from && one.streamedAt() <= to)
                .map(Stored::entry)
                .toList())
        .build();
  }
}
