package dev.sluice.conformance;

import com.google.api.MonitoredResource;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Timestamp;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.LogReader;
import dev.sluice.grpc.internal.setup.Scope;
import dev.sluice.internal.config.Endpoint;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import reactor.core.publisher.Mono;

/** One run's access to the service, and the log of its own that it writes to. */
final class Service implements AutoCloseable {
  final Target target;
  final PlainCalls reads;
  final LogReader reader;
  final String logId = "sluice-conformance-" + UUID.randomUUID().toString().substring(0, 8);

  /** The timestamp of entries that have no reason for another. */
  final Instant start = Instant.now().truncatedTo(ChronoUnit.MILLIS);

  private final PlainCalls writes;
  private final LogClient client;
  private final Set<String> awaited = new HashSet<>();
  private List<LogEntry> stored = List.of();

  Service(Target target) {
    CloudLogging api = target.api();
    this.target = target;
    this.writes = new PlainCalls(target, Scope.WRITE);
    this.reads = new PlainCalls(target, Scope.READ);
    this.reader = LogReader.builder().environment(target.variables()).api(api).build();
    this.client = LogClient.builder(logId).environment(target.variables()).destination(api).build();
  }

  static Timestamp timestampOf(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  Endpoint endpoint() {
    return writes.endpoint();
  }

  String logName() {
    return target.parent() + "/logs/" + logId;
  }

  /** Returns a filter for this run's log that also has this term. */
  String filter(String term) {
    return "log_id(\"%s\") AND timestamp>=\"%s\" AND %s".formatted(logId, earliest(), term);
  }

  LogEntry.Builder entry(String insertId) {
    return LogEntry.newBuilder()
        .setInsertId(insertId)
        .setTimestamp(timestampOf(start))
        .setTextPayload("An entry of Sluice's conformance suite");
  }

  /** Returns a request as Sluice sends it, with the log and the resource given once. */
  WriteLogEntriesRequest.Builder request(List<LogEntry.Builder> entries) {
    WriteLogEntriesRequest.Builder request =
        WriteLogEntriesRequest.newBuilder()
            .setLogName(logName())
            .setResource(MonitoredResource.newBuilder().setType("global"))
            .setPartialSuccess(true);
    entries.forEach(request::addEntries);
    return request;
  }

  void send(WriteLogEntriesRequest.Builder request) {
    writes.write(request.build());
  }

  /** Writes entries that are to be stored. */
  void write(List<LogEntry.Builder> entries) {
    send(request(entries));
    entries.forEach(entry -> expect(entry.getInsertId()));
  }

  /** Writes an entry with Sluice's client. */
  void deliver(String insertId, String message, Consumer<EntryBuilder> details) {
    EntryBuilder entry = client.logger("conformance").atInfo().insertId(insertId).timestamp(start);
    details.accept(entry);
    entry.deliver(message).block(Target.CALL_TIMEOUT);
    expect(insertId);
  }

  /** Makes {@link #awaitStored} wait for this entry. */
  void expect(String insertId) {
    awaited.add(insertId);
  }

  /** Lists until what was written shows, and once more for what should not. Returns how long. */
  Duration awaitStored() {
    Instant began = Instant.now();
    waitUntil(() -> idsOf(listAll()).containsAll(awaited), target.pause());
    Duration waited = Duration.between(began, Instant.now());
    pause();
    stored = listAll();
    return waited;
  }

  /** Returns those of the awaited entries that did not show. */
  List<String> missing() {
    List<String> missing = new ArrayList<>(awaited);
    missing.removeAll(idsOf(stored));
    return missing;
  }

  List<LogEntry> stored(String insertId) {
    return stored.stream().filter(entry -> entry.getInsertId().equals(insertId)).toList();
  }

  /** Returns the one stored entry with this id. */
  LogEntry only(String insertId) {
    List<LogEntry> found = stored(insertId);
    Expect.equal("The number of stored entries " + insertId, found.size(), 1);
    return found.get(0);
  }

  List<LogEntry> list(String filter, Consumer<LogReader.ListOptions> options) {
    // Long enough to wait out the quota's minute.
    Duration limit = Target.CALL_TIMEOUT.multipliedBy(2);
    return reader.list(filter, options).collectList().blockOptional(limit).orElseThrow();
  }

  /** Gives an entry that should not show the time to do so. */
  void pause() {
    Mono.delay(target.pause()).block();
  }

  /** Returns whether the condition came true in time. */
  boolean waitUntil(BooleanSupplier condition, Duration pause) {
    Instant deadline = Instant.now().plus(target.patience());
    while (!condition.getAsBoolean()) {
      if (Instant.now().isAfter(deadline)) {
        return false;
      }
      Mono.delay(pause).block();
    }
    return true;
  }

  static List<String> idsOf(List<LogEntry> entries) {
    return entries.stream().map(LogEntry::getInsertId).toList();
  }

  @Override
  public void close() {
    client.close();
    reader.close();
    reads.close();
    writes.close();
  }

  private List<LogEntry> listAll() {
    return list(
        "log_id(\"%s\") OR log_id(\"%s_requests\")".formatted(logId, logId),
        options -> options.since(earliest()));
  }

  private Instant earliest() {
    return start.minus(Duration.ofHours(2));
  }
}
