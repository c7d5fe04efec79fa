package dev.sluice;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.internal.Backstage;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.capture.ErrorReports;
import dev.sluice.internal.capture.LevelSwitch;
import dev.sluice.internal.capture.Source;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Destinations;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.pipeline.Capacity;
import dev.sluice.internal.pipeline.Nanos;
import dev.sluice.internal.pipeline.Outlet;
import dev.sluice.internal.pipeline.Outlets;
import dev.sluice.internal.pipeline.PipelineSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Owns a bounded queue, a writer thread and a connection, and hands out loggers. Make one for an
 * application, and {@linkplain #close close} it last. Thread-safe.
 */
public final class LogClient implements AutoCloseable {
  static {
    Backstage.CLIENTS.open(client -> client.capture);
  }

  private final String name;
  private final Outlets outlets;
  private final Capture capture;
  private final Duration shutdownTimeout;

  private LogClient(Builder builder, Destination destination) {
    PipelineSettings settings = builder.pipelineSettings("primary");
    Environment environment = new Environment(builder.environment);
    this.name = builder.name;
    this.shutdownTimeout = builder.shutdownTimeout;
    this.outlets =
        new Outlets(
            name,
            environment,
            List.of(new Outlet(destination, settings, entry -> true)),
            builder.fallback == null
                ? null
                : new Outlet(builder.fallback, builder.pipelineSettings("fallback"), entry -> true),
            builder.onLoss);
    this.capture =
        new Capture(
            outlets,
            new LevelSwitch(builder.level),
            new CaptureSettings(
                name,
                environment,
                builder.fillFromContext,
                builder.sourceLocation,
                ErrorReports.of(
                    builder.service, name, environment, builder.reportErrorsWithoutCause)));
    if (builder.flushOnExit) {
      outlets.flushOnExit(shutdownTimeout);
    }
  }

  /**
   * Starts a builder.
   *
   * @param name the id of the log to write to: up to 511 of {@code A-Z a-z 0-9 / _ . -}
   */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /**
   * Builds a client with default settings for the destination that {@code LOG_DESTINATION} names.
   *
   * @throws IllegalStateException if a variable is missing or wrong; the message names it
   */
  public static LogClient fromEnvironment(String name) {
    return builder(name).build();
  }

  /** Returns the id of the log that entries go to unless they name another. */
  public String name() {
    return name;
  }

  /** Returns a logger whose entries have this {@code topic} in their payload. */
  public ReactiveLogger logger(String topic) {
    return new ReactiveLogger(Source.of(capture, topic));
  }

  /**
   * Returns a {@code Mono} that, once subscribed, sends everything offered so far and completes, on
   * {@code Schedulers.parallel()}, when all of it is settled. It errors with a {@link
   * DeliveryException} if any of it failed and no earlier flush has said so. Dropped entries do not
   * fail it. Cancelling only ends the wait.
   */
  @CheckReturnValue
  public Mono<Void> flush() {
    return outlets.flush();
  }

  public LogStats stats() {
    return outlets.stats();
  }

  /** Returns each destination's own books by its name, the {@code fallback}'s among them. */
  public Map<String, LogStats> statsByDestination() {
    return outlets.statsByName();
  }

  /**
   * Returns a {@code Mono} that, once subscribed, stops taking entries, sends what is pending until
   * the timeout, and releases the threads and the connection. It emits the final books on {@code
   * Schedulers.parallel()} and never errors. Cancelling does not stop the shutdown.
   */
  @CheckReturnValue
  public Mono<LogStats> shutdown(Duration timeout) {
    return outlets.shutdown(Checks.notNegative("timeout", timeout));
  }

  /**
   * Shuts down within {@link Builder#shutdownTimeout} and blocks until that is done. On one of
   * Reactor's non-blocking threads it only starts the shutdown.
   */
  @Override
  public void close() {
    outlets.close(shutdownTimeout);
  }

  /** Settings for a client. Each setter refuses a bad value, and {@link #build} a bad mix. */
  public static final class Builder {
    private final String name;
    private Map<String, String> environment = System.getenv();
    private @Nullable Destination destination;
    private Severity level = Severity.INFO;
    private boolean fillFromContext = true;
    private boolean sourceLocation;
    private Severity flushSeverity = Severity.ERROR;
    private Duration flushInterval = Duration.ofMillis(200);
    private int maxQueuedEntries = 32_768;
    private long maxQueuedBytes = 16 << 20;
    private @Nullable Integer maxBatchEntries;
    private int maxCallsInFlight = 4;
    private Overflow whenFull = Overflow.waitAtMost(Duration.ofSeconds(1));
    private Duration maxRetryTime = Duration.ofMinutes(5);
    private Duration shutdownTimeout = Duration.ofSeconds(8);

    private boolean flushOnExit = true;
    private @Nullable Destination fallback;
    private Consumer<LossReport> onLoss = report -> {};
    private ErrorReports.@Nullable Service service;
    private boolean reportErrorsWithoutCause;

    private Builder(String name) {
      this.name = LogName.requireId("name", name);
    }

    /** Sets where entries go. Without it, {@code LOG_DESTINATION} decides. */
    public Builder destination(Destination destination) {
      if (this.destination != null) {
        throw new IllegalStateException("destination is already set; a client has one");
      }
      this.destination = requireNonNull(destination, "destination");
      return this;
    }

    /** Replaces the process's environment variables, as a test would. */
    public Builder environment(Map<String, String> environment) {
      this.environment = Map.copyOf(environment);
      return this;
    }

    /** Sets the lowest severity that is logged. Default: INFO. */
    public Builder level(Severity level) {
      this.level = requireNonNull(level, "level");
      return this;
    }

    /**
     * Sets whether entries take trace, labels and the rest from the subscriber's context. A context
     * passed to {@link EntryBuilder#context(LogContext)} applies regardless. Default: true.
     */
    public Builder fillFromContext(boolean fillFromContext) {
      this.fillFromContext = fillFromContext;
      return this;
    }

    /** Sets whether entries name the calling line, which costs a stack walk. Default: false. */
    public Builder sourceLocation(boolean sourceLocation) {
      this.sourceLocation = sourceLocation;
      return this;
    }

    /** Sets the severity that sends an entry, and all before it, without delay. Default: ERROR. */
    public Builder flushSeverity(Severity flushSeverity) {
      this.flushSeverity = requireNonNull(flushSeverity, "flushSeverity");
      return this;
    }

    /** Sets how long an entry may wait for its batch to fill. Default: 200 ms. */
    public Builder flushInterval(Duration flushInterval) {
      this.flushInterval = Checks.positive("flushInterval", flushInterval);
      return this;
    }

    /**
     * Bounds the entries that are queued, in flight or due for a retry. The last eighth is kept for
     * WARNING and above. Default: 32,768.
     */
    public Builder maxQueuedEntries(int maxQueuedEntries) {
      Checks.within("maxQueuedEntries", maxQueuedEntries, 1, Capacity.MOST_ENTRIES);
      this.maxQueuedEntries = maxQueuedEntries;
      return this;
    }

    /** Bounds the estimated heap of those same entries, likewise. Default: 16 MiB. */
    public Builder maxQueuedBytes(long maxQueuedBytes) {
      Checks.within("maxQueuedBytes", maxQueuedBytes, 4096, Capacity.MOST_BYTES);
      this.maxQueuedBytes = maxQueuedBytes;
      return this;
    }

    /** Sets how many entries fill a batch. Default: 4,096, or a quarter of a smaller queue. */
    public Builder maxBatchEntries(int maxBatchEntries) {
      Checks.within("maxBatchEntries", maxBatchEntries, 1, Capacity.MOST_ENTRIES);
      this.maxBatchEntries = maxBatchEntries;
      return this;
    }

    /** Sets how many batches may be unanswered or due for a retry at once. Default: 4. */
    public Builder maxCallsInFlight(int maxCallsInFlight) {
      Checks.within("maxCallsInFlight", maxCallsInFlight, 1, 100);
      this.maxCallsInFlight = maxCallsInFlight;
      return this;
    }

    /** Sets what happens when the queue is full. Default: wait at most one second. */
    public Builder whenFull(Overflow whenFull) {
      this.whenFull = requireNonNull(whenFull, "whenFull");
      return this;
    }

    /**
     * Sets for how long after its first attempt a batch is retried. Zero means never, and {@code
     * ChronoUnit.FOREVER.getDuration()} without end. Default: five minutes.
     */
    public Builder maxRetryTime(Duration maxRetryTime) {
      this.maxRetryTime = Checks.notNegative("maxRetryTime", maxRetryTime);
      return this;
    }

    /** Sets how long {@link #close} may send. Default: 8 s, inside Cloud Run's 10 after SIGTERM. */
    public Builder shutdownTimeout(Duration shutdownTimeout) {
      this.shutdownTimeout = Checks.notNegative("shutdownTimeout", shutdownTimeout);
      return this;
    }

    /**
     * Sets whether a shutdown hook sends what is pending when the JVM exits with the client still
     * open. Default: true.
     */
    public Builder flushOnExit(boolean flushOnExit) {
      this.flushOnExit = flushOnExit;
      return this;
    }

    /** Sets a destination for the entries that fail for good. They still count as failed. */
    public Builder fallback(Destination fallback) {
      this.fallback = requireNonNull(fallback, "fallback");
      return this;
    }

    /**
     * Sets a listener that hears of the first loss at once, and of later ones every ten seconds. It
     * runs on a thread of its own, and may block or log.
     */
    public Builder onLoss(Consumer<LossReport> listener) {
      this.onLoss = requireNonNull(listener, "onLoss");
      return this;
    }

    /**
     * Names the service for Error Reporting. Default: what Cloud Run or App Engine call it, else
     * the client's name.
     */
    public Builder service(String name, @Nullable String version) {
      if (requireNonNull(name, "service").isBlank()) {
        throw Checks.refuse("service", "have a name", name);
      }
      this.service = new ErrorReports.Service(name, version);
      return this;
    }

    /** Sets whether an ERROR without a cause goes to Error Reporting, by its line. Default: no. */
    public Builder reportErrorsWithoutCause(boolean reportErrorsWithoutCause) {
      this.reportErrorsWithoutCause = reportErrorsWithoutCause;
      return this;
    }

    /** Starts the client. It connects in the background, so this does no I/O. */
    public LogClient build() {
      Destination target =
          destination != null ? destination : Destinations.from(new Environment(environment));
      return new LogClient(this, target);
    }

    private PipelineSettings pipelineSettings(String destinationName) {
      if (maxBatchEntries != null && maxBatchEntries > maxQueuedEntries) {
        throw new IllegalStateException(
            "maxBatchEntries ("
                + maxBatchEntries
                + ") must not exceed maxQueuedEntries ("
                + maxQueuedEntries
                + ")");
      }
      Capacity queue = new Capacity(maxQueuedEntries, maxQueuedBytes);
      return new PipelineSettings(
          destinationName,
          queue,
          queue.batch(maxBatchEntries),
          maxCallsInFlight,
          flushSeverity,
          Nanos.of(flushInterval),
          Nanos.of(whenFull.maxWait()),
          Nanos.of(maxRetryTime));
    }
  }
}
