package dev.sluice.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import dev.sluice.emulator.internal.Calls;
import dev.sluice.emulator.internal.Capacity;
import dev.sluice.emulator.internal.History;
import dev.sluice.emulator.internal.Listener;
import dev.sluice.emulator.internal.Pages;
import dev.sluice.emulator.internal.Quota;
import dev.sluice.emulator.internal.ReadService;
import dev.sluice.emulator.internal.Script;
import dev.sluice.emulator.internal.Tails;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.emulator.internal.WriteService;
import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A gRPC server on loopback that answers {@code WriteLogEntries}, {@code ListLogEntries}, {@code
 * TailLogEntries} and {@code ListLogs} by Cloud Logging's documented rules. Thread-safe.
 *
 * <pre>{@code
 * try (LoggingEmulator emulator = LoggingEmulator.start();
 *     LogClient client = LogClient.builder("orders").environment(emulator.environment()).build()) {
 *   client.logger("checkout").atInfo().log("accepted");
 *   List<LogEntry> entries = emulator.awaitEntries(1, Duration.ofSeconds(5));
 * }
 * }</pre>
 */
public final class LoggingEmulator implements AutoCloseable {
  private static final Status STOPPING = Status.UNAVAILABLE.withDescription("The emulator stopped");

  private final History history;
  private final Script script = new Script();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          1,
          Listener.threadsNamed("logging-emulator-timer"),
          new ThreadPoolExecutor.DiscardPolicy());
  private final Tails tails;
  private final Listener listener;

  private LoggingEmulator(Builder builder) {
    timer.setRemoveOnCancelPolicy(true);
    this.tails = new Tails(builder.capacity, builder.quotaOf(builder.tailedEntries), timer);
    this.history = new History(builder.capacity, builder.onStored.andThen(tails::offer));
    Pages pages = new Pages(history, script, builder.quotaOf(builder.listCalls));
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder(Calls.SERVICE);
    new WriteService(history, script, timer).addTo(service);
    new ReadService(history, script.reads(), pages, tails, timer).addTo(service);
    this.listener = new Listener(builder.port, builder.credentials, service.build());
  }

  /** Starts a plaintext emulator on a free port. */
  public static LoggingEmulator start() {
    return builder().start();
  }

  /**
   * Returns a builder.
   *
   * @throws IllegalStateException if protobuf-java is older than the official classes
   */
  public static Builder builder() {
    try {
      Class.forName("com.google.logging.v2.LogEntry");
    } catch (ClassNotFoundException | LinkageError mismatch) {
      throw new IllegalStateException(
          "The emulator parses with proto-google-cloud-logging-v2, which does not load on this protobuf-java. Import com.google.cloud:libraries-bom, or run the emulator's jar instead.",
          mismatch);
    }
    return new Builder();
  }

  /** Returns {@code 127.0.0.1:port}. */
  public String endpoint() {
    return listener.endpoint();
  }

  /** Returns the variables that point a Sluice client here, with the project {@code demo}. */
  public Map<String, String> environment() {
    return Map.of(
        "LOG_DESTINATION", "stackdriver",
        "GOOGLE_CLOUD_PROJECT", "demo",
        "LOGGING_EMULATOR_HOST", endpoint());
  }

  /**
   * Returns the remembered entries as a query would: by timestamp and then insert id, without
   * duplicates, and with the request's log name, resource and labels filled in.
   */
  public List<LogEntry> entries() {
    return history.entries(entry -> true);
  }

  public List<LogEntry> entries(Predicate<LogEntry> filter) {
    return history.entries(filter);
  }

  /**
   * Returns the entries that match a filter in the Logging query language, such as {@code
   * severity>=ERROR jsonPayload.orderId=7}. It covers all projects, and adds no time range.
   *
   * @throws IllegalArgumentException if the filter is wrong, or uses what the emulator lacks
   */
  public List<LogEntry> entries(String filter) {
    return entries(parse(filter));
  }

  /**
   * Blocks until there are at least this many entries, and returns them all.
   *
   * @throws AssertionError if the time runs out
   */
  @CanIgnoreReturnValue
  public List<LogEntry> awaitEntries(int count, Duration timeout) {
    return awaitEntries(entry -> true, count, timeout);
  }

  @CanIgnoreReturnValue
  public List<LogEntry> awaitEntries(Predicate<LogEntry> filter, int count, Duration timeout) {
    return history.waitFor(filter, count, timeout);
  }

  /**
   * Blocks until at least this many entries match a {@linkplain #entries(String) filter}, and
   * returns all that do.
   *
   * @throws AssertionError if the time runs out
   */
  @CanIgnoreReturnValue
  public List<LogEntry> awaitEntries(String filter, int count, Duration timeout) {
    return awaitEntries(parse(filter), count, timeout);
  }

  /** Returns the latest 10,000 writes in order of arrival, answered or not. */
  public List<ReceivedCall> calls() {
    return history.calls();
  }

  /** Returns the latest 10,000 calls that list or tail, in order of arrival, answered or not. */
  public List<ReceivedRead> reads() {
    return history.reads();
  }

  /** Returns how many tails are open. A tail gets only what is stored after it counts here. */
  public int openTails() {
    return tails.count();
  }

  /** Returns how many entries were hidden for repeating a project, timestamp and insert id. */
  public long duplicates() {
    return history.duplicates();
  }

  /** Returns the entries as text for a person, each request or work above its own entries. */
  public String transcript() {
    return Transcript.of(entries());
  }

  /** Forgets all entries, calls, reads and duplicates. */
  public void clear() {
    history.clear();
  }

  /** Sets how writes are answered from now on, the hanging ones included. */
  public void reply(Reply reply) {
    script.writes().setStanding(requireNonNull(reply, "reply"));
  }

  /** Answers the next writes with these, one each, and then as before. */
  public void replyNext(Reply... replies) {
    script.writes().enqueue(List.of(replies));
  }

  /**
   * Sets how lists and new tails are answered from now on, the hanging ones included. A delayed
   * read sees the entries as they are after its delay.
   */
  public void replyToReads(Reply reply) {
    script.reads().setStanding(requireNonNull(reply, "reply"));
  }

  /** Answers the next lists and new tails with these, one each, and then as before. */
  public void replyToNextReads(Reply... replies) {
    script.reads().enqueue(List.of(replies));
  }

  /** Makes the next pages empty but for a token, as they are while the service still searches. */
  public void emptyNextPages(int count) {
    script.setEmptyPages(requireNotNegative(count, "count"));
  }

  /**
   * Ends the open tails, which lose what they have not sent. After an hour, the service and the
   * emulator do this with {@link Status#OUT_OF_RANGE}.
   */
  public void endTails(Status status) {
    tails.end(requireNonNull(status, "status"));
  }

  /**
   * Makes each open tail skip its next matching entries, and report them in the {@code
   * suppression_info} of its next response. The entries can still be listed.
   */
  public void suppressNext(int count, SuppressionInfo.Reason reason) {
    if (requireNonNull(reason, "reason") == SuppressionInfo.Reason.UNRECOGNIZED) {
      throw new IllegalArgumentException("reason must not be UNRECOGNIZED");
    }
    tails.suppressNext(requireNotNegative(count, "count"), reason);
  }

  /**
   * From now on, accepts the entries that match a {@linkplain #entries(String) filter} but does not
   * store them, as an exclusion does. The empty filter acts as a disabled {@code _Default} sink.
   */
  public void exclude(String filter) {
    script.exclude(parse(filter));
  }

  /** Refuses the matching entries, as the service does those in a log that one may not write. */
  public void refuse(Predicate<LogEntry> filter, Status status) {
    script.refuse(requireNonNull(filter, "filter"), requireNonNull(status, "status"));
  }

  /** Cuts all connections and stops listening. The history stays. */
  public void stop() {
    tails.end(STOPPING);
    listener.stop(false);
  }

  /** Listens again on the same port. If it is running, it first says GOAWAY to its clients. */
  public void restart() {
    tails.end(STOPPING);
    listener.stop(true);
    listener.start();
  }

  @Override
  public void close() {
    tails.end(STOPPING);
    listener.close();
    timer.shutdownNow();
  }

  private static Query parse(String filter) {
    try {
      return Query.parse(requireNonNull(filter, "filter"));
    } catch (QueryException wrong) {
      throw new IllegalArgumentException(wrong.describe(), wrong);
    }
  }

  private static int requireNotNegative(int value, String name) {
    if (value < 0) {
      throw new IllegalArgumentException(name + " must not be negative, but was " + value);
    }
    return value;
  }

  /** Settings for an emulator. */
  public static final class Builder {
    private int port;
    private Capacity capacity = new Capacity(100_000, 64 << 20);
    private long listCalls = Long.MAX_VALUE;
    private long tailedEntries = Long.MAX_VALUE;
    private Duration quotaPeriod = Duration.ofMinutes(1);
    private ServerCredentials credentials = InsecureServerCredentials.create();
    private Consumer<LogEntry> onStored = entry -> {};

    private Builder() {}

    /** Default: 0, for any free port. */
    public Builder port(int port) {
      if (port < 0 || port > 65_535) {
        throw new IllegalArgumentException("port must be from 0 to 65535, but was " + port);
      }
      this.port = port;
      return this;
    }

    /**
     * Bounds the history, which forgets its oldest entries, and likewise what each tail holds for a
     * slow reader. Default: 100,000 and 64 MiB.
     */
    public Builder history(int maxEntries, long maxEncodedBytes) {
      if (maxEntries < 1 || maxEncodedBytes < 1) {
        throw new IllegalArgumentException(
            "history must have positive bounds, but had " + maxEntries + " and " + maxEncodedBytes);
      }
      this.capacity = new Capacity(maxEntries, maxEncodedBytes);
      return this;
    }

    /**
     * Limits each project's {@code ListLogEntries} calls and tailed entries in each period. Further
     * calls get RESOURCE_EXHAUSTED, and further entries are suppressed. The service allows 60 and
     * 60,000 a minute. Default: no limit, so that a test may poll.
     */
    public Builder readQuotas(int listCalls, int tailedEntries, Duration period) {
      if (period.isNegative() || period.isZero()) {
        throw new IllegalArgumentException("period must be positive, but was " + period);
      }
      this.listCalls = requireNotNegative(listCalls, "listCalls");
      this.tailedEntries = requireNotNegative(tailedEntries, "tailedEntries");
      this.quotaPeriod = period;
      return this;
    }

    /** Serves TLS with this certificate chain and PKCS #8 key, both as PEM text. */
    public Builder tls(String certificateChain, String privateKey) {
      try {
        credentials =
            TlsServerCredentials.create(
                new ByteArrayInputStream(certificateChain.getBytes(UTF_8)),
                new ByteArrayInputStream(privateKey.getBytes(UTF_8)));
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
      return this;
    }

    /** Shows each stored entry to a consumer, one at a time, before the call is answered. */
    public Builder onStored(Consumer<LogEntry> onStored) {
      this.onStored = requireNonNull(onStored, "onStored");
      return this;
    }

    /**
     * Starts listening.
     *
     * @throws UncheckedIOException if the port is taken
     */
    public LoggingEmulator start() {
      LoggingEmulator emulator = new LoggingEmulator(this);
      emulator.listener.start();
      return emulator;
    }

    private Quota quotaOf(long limit) {
      return new Quota(limit, quotaPeriod, InstantSource.system());
    }
  }
}
