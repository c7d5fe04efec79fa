package dev.sluice.grpc;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import dev.sluice.grpc.internal.read.Query;
import dev.sluice.grpc.internal.read.Reading;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;

/**
 * Lists and tails entries from the Cloud Logging API. Make one for an application. Thread-safe.
 *
 * <p>A filter is in the Logging query language, and an empty one matches everything. Nothing
 * happens until a {@code Flux} is subscribed, and each subscription reads anew. Entries are emitted
 * on {@code Schedulers.parallel()} or on a thread that requests them, and no thread of yours or of
 * Reactor's is blocked.
 *
 * <p>A call that fails for good ends the {@code Flux} with gRPC's {@code StatusRuntimeException}.
 * Missing credentials or a missing project end it with an {@link IllegalStateException}.
 */
public final class LogReader implements AutoCloseable {
  private final Reading reading;

  private LogReader(Reading reading) {
    this.reading = reading;
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Builds a reader that finds its credentials, project and endpoint as a client's destination
   * {@code stackdriver} does.
   *
   * @see Builder#build
   */
  public static LogReader fromEnvironment() {
    return builder().build();
  }

  /**
   * Returns the matching entries, oldest first. Unless the filter compares {@code timestamp} or
   * {@code receiveTimestamp}, they are those of the last 24 hours.
   *
   * <p>A page is fetched only when the one before is used up and more is requested, and cancelling
   * ends the call in flight. A quota error is waited out for as long as it lasts; other faults that
   * may pass get five attempts.
   */
  @CheckReturnValue
  public Flux<LogEntry> list(String filter) {
    return list(filter, options -> {});
  }

  /** Lists in another order, over another time range or from other parents. */
  @CheckReturnValue
  public Flux<LogEntry> list(String filter, Consumer<ListOptions> configure) {
    Query query = new Query(filter);
    configure.accept(new ListOptions(query));
    if (query.since != null && query.until != null && query.since.isAfter(query.until)) {
      throw Checks.refuse("since", "not be after until (" + query.until + ")", query.since);
    }
    return reading.list(query);
  }

  /**
   * Returns the matching entries that the service receives from the subscription on. It never
   * completes: when a stream ends, it opens another, and lists what came in between beside the live
   * entries, without duplicates. If it cannot be sure of that, it says so on standard error.
   *
   * <p>Demand is passed on to the service, which leaves entries out if the subscriber is too slow.
   * That is {@linkplain TailOptions#onSuppressed made known}.
   */
  @CheckReturnValue
  public Flux<LogEntry> tail(String filter) {
    return tail(filter, options -> {});
  }

  /** Tails other parents, or with a listener for entries that were left out. */
  @CheckReturnValue
  public Flux<LogEntry> tail(String filter, Consumer<TailOptions> configure) {
    Query query = new Query(filter);
    configure.accept(new TailOptions(query));
    return reading.tail(query);
  }

  /**
   * Ends each open or later subscription with an {@link IllegalStateException}, and releases the
   * connection in the background. It does not block.
   */
  @Override
  public void close() {
    reading.close();
  }

  /** How one list differs from the default. Each setter refuses a bad value. */
  public static final class ListOptions {
    private static final Instant EARLIEST = Instant.parse("0001-01-02T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private final Query query;

    private ListOptions(Query query) {
      this.query = query;
    }

    public ListOptions newestFirst() {
      query.newestFirst = true;
      return this;
    }

    /** Sets the earliest timestamp. Default: 24 hours before the end of the range. */
    public ListOptions since(Instant since) {
      query.since = requireTimestamp("since", since);
      return this;
    }

    /** Sets the first timestamp that is left out. Default: none. */
    public ListOptions until(Instant until) {
      query.until = requireTimestamp("until", until);
      return this;
    }

    /**
     * Sets up to 100 projects, folders, organizations, billing accounts or log views to read, such
     * as {@code projects/other}. Default: where a client with the same settings writes.
     */
    public ListOptions parents(String... parents) {
      query.setParents(parents);
      return this;
    }

    /** Sets the most entries in a page. The quota counts pages. Default, and at most: 1,000. */
    public ListOptions pageSize(int pageSize) {
      Checks.within("pageSize", pageSize, 1, Query.LARGEST_PAGE);
      query.pageSize = pageSize;
      return this;
    }

    private static Instant requireTimestamp(String setting, Instant time) {
      if (requireNonNull(time, setting).isBefore(EARLIEST) || time.isAfter(LATEST)) {
        throw Checks.refuse(setting, "be from " + EARLIEST + " to " + LATEST, time);
      }
      return time;
    }
  }

  /** How one tail differs from the default. Each setter refuses a bad value. */
  public static final class TailOptions {
    private static final Duration LONGEST_WINDOW = Duration.ofSeconds(60);

    private final Query query;

    private TailOptions(Query query) {
      this.query = query;
    }

    /**
     * Sets the one project, folder, organization or billing account to tail, or else up to 100 log
     * views. Default: where a client with the same settings writes.
     */
    public TailOptions parents(String... parents) {
      query.setTailParents(parents);
      return this;
    }

    /** Sets how long the service holds entries in order to sort them, up to 60 s. Default: 2 s. */
    public TailOptions bufferWindow(Duration bufferWindow) {
      if (Checks.notNegative("bufferWindow", bufferWindow).compareTo(LONGEST_WINDOW) > 0) {
        throw Checks.refuse("bufferWindow", "be at most 60 s", bufferWindow);
      }
      query.bufferWindow = bufferWindow;
      return this;
    }

    /**
     * Sets a listener that hears how many entries the service left out, and why. It runs just
     * before the entries that follow them, and must not block. If it throws, the {@code Flux} ends
     * with that error. Default: a line on standard error.
     */
    public TailOptions onSuppressed(Consumer<SuppressionInfo> listener) {
      query.onSuppressed = requireNonNull(listener, "onSuppressed");
      return this;
    }
  }

  /** Settings for a reader. Each setter refuses a bad value, and none does I/O. */
  public static final class Builder {
    private Environment environment = new Environment(System.getenv());
    private CloudLogging api = CloudLogging.builder().build();
    private Duration callTimeout = Duration.ofSeconds(60);

    private Builder() {}

    /** Replaces the process's environment variables, as a test would. */
    public Builder environment(Map<String, String> environment) {
      this.environment = new Environment(Map.copyOf(environment));
      return this;
    }

    /**
     * Takes the project, parent, credentials, quota project, endpoint and certificates of a
     * destination. Credentials that have no scope yet get {@code logging.read}.
     */
    public Builder api(CloudLogging api) {
      this.api = requireNonNull(api, "api");
      return this;
    }

    /** Sets the deadline of each attempt to fetch a page. Default: 60 s. */
    public Builder callTimeout(Duration callTimeout) {
      this.callTimeout = Checks.positive("callTimeout", callTimeout);
      return this;
    }

    /**
     * Builds the reader. It looks for credentials and connects at the first subscription.
     *
     * @throws IllegalArgumentException if a variable is wrong
     * @throws IllegalStateException if a library is too old, or Google's generated classes do not
     *     load on this protobuf-java
     */
    public LogReader build() {
      Library.require(
          Library.REACTOR, Library.GRPC, Library.PROTOBUF, Library.GUAVA, Library.GOOGLE_AUTH);
      try {
        Class.forName("com.google.logging.v2.LoggingProto");
        Class.forName("com.google.logging.v2.LogEntry");
      } catch (ClassNotFoundException | LinkageError mismatch) {
        throw new IllegalStateException(
            "LogReader needs the classes of proto-google-cloud-logging-v2, which are missing or do not load on this protobuf-java. Import com.google.cloud:libraries-bom. Writing does not need them.",
            mismatch);
      }
      return new LogReader(new Reading(api.settings(), environment, callTimeout));
    }
  }
}
