package dev.sluice;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.mapper.JacksonMapper;
import dev.sluice.internal.setup.ClientFactory;
import dev.sluice.internal.setup.ClientSettings;
import dev.sluice.internal.setup.DestinationSettings;
import dev.sluice.internal.volume.VolumeTable;
import dev.sluice.redact.Redaction;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Owns a bounded queue and a writer thread for each destination, and hands out loggers. Make one
 * for an application, and {@linkplain #close close} it last. Thread-safe.
 */
public final class LogClient implements AutoCloseable {
  static {
    InternalAccess.CLIENT.register(LogClient.class, client -> client.state, LogClient::new);
  }

  private final ClientState state;

  private LogClient(ClientState state) {
    this.state = state;
  }

  /**
   * Starts a builder.
   *
   * @param name names the service and, by default, its log: up to 511 of {@code A-Z a-z 0-9 / _ .
   *     -}
   */
  public static Builder builder(String name) {
    return new Builder(name);
  }

  /**
   * Builds a client from {@code LOG_DESTINATION}, {@code LOG_LEVEL} and the other variables. With
   * none set, it writes to standard output.
   *
   * @throws IllegalArgumentException if a variable is wrong; the message names it and the choices
   */
  public static LogClient fromEnvironment(String name) {
    return builder(name).build();
  }

  /** Returns a logger whose entries have this {@code topic} in their payload. */
  public ReactiveLogger logger(String topic) {
    return new ReactiveLogger(LoggerState.of(state, topic));
  }

  /** Returns the levels, which can be changed while the client runs. */
  public Levels levels() {
    return state.levels();
  }

  /**
   * Returns a {@code Mono} that, once subscribed, sends everything offered so far and completes, on
   * {@code Schedulers.parallel()}, when all of it is settled. It errors with a {@link
   * DeliveryException} if any of it failed and no earlier flush has said so. Dropped entries do not
   * fail it. Cancelling only ends the wait. It errors at once if 65,536 flushes wait already.
   */
  @CheckReturnValue
  public Mono<Void> flush() {
    return state.deliveries().flush();
  }

  /** Returns the sum of the destinations' counts, in which an entry counts once for each. */
  public LogStats stats() {
    return state.deliveries().stats();
  }

  /**
   * Returns an estimate of what each statement costs in Cloud Logging. It counts the entries that
   * have left the queue for the API or, without that destination, for the first.
   */
  public LogVolume volume() {
    return state.deliveries().volume();
  }

  /** Returns each destination's own counts by its name, the {@code fallback}'s among them. */
  public Map<String, LogStats> statsByDestination() {
    return state.deliveries().statsByName();
  }

  /**
   * Returns a {@code Mono} that, once subscribed, stops taking entries, sends what is pending until
   * the timeout, and releases the threads and the connection. It emits the final counts on {@code
   * Schedulers.parallel()} and never errors. Cancelling does not stop the shutdown.
   */
  @CheckReturnValue
  public Mono<LogStats> shutdown(Duration timeout) {
    return state.deliveries().shutdown(Checks.notNegative("timeout", timeout));
  }

  /**
   * Shuts down within {@link Builder#shutdownTimeout} and blocks until that is done. On an event
   * loop, or on one of Reactor's non-blocking threads, it only starts the shutdown.
   */
  @Override
  public void close() {
    state.deliveries().close(state.shutdownTimeout());
  }

  /**
   * Settings for a client. What is set here wins over the environment, and that over the preset.
   * Each setter refuses a bad value, and {@link #build} a bad mix.
   */
  public static final class Builder {

    private final ClientSettings settings;

    private Builder(String name) {
      this.settings = new ClientSettings(LogName.requireId("name", name));
    }

    /** Replaces the process's environment variables, as a test would. */
    public Builder environment(Map<String, String> environment) {
      settings.environment = new Environment(Map.copyOf(environment));
      return this;
    }

    /** Changes the defaults to those for a laptop or for a busy service. */
    public Builder preset(Preset preset) {
      settings.preset = requireNonNull(preset, "preset");
      return this;
    }

    /**
     * Adds a destination, with a queue of its own. Without any, {@code LOG_DESTINATION} decides.
     */
    public Builder destination(Destination destination) {
      return destination(destination, options -> {});
    }

    /** Adds a destination that differs from the client in its level, topics or queue. */
    public Builder destination(Destination destination, Consumer<DestinationOptions> configure) {
      DestinationSettings own = new DestinationSettings(requireNonNull(destination, "destination"));
      configure.accept(new DestinationOptions(own));
      settings.destinations.add(own);
      return this;
    }

    /** Sets a destination for the entries that fail for good. They still count as failed. */
    public Builder fallback(Destination fallback) {
      settings.fallback = requireNonNull(fallback, "fallback");
      return this;
    }

    /** Sets the id of the log that entries go to. Default: the client's name. */
    public Builder logName(String logName) {
      settings.logName = LogName.requireId("logName", logName);
      return this;
    }

    /** Sends a topic, and those below it, to another log, named by its id or in full. */
    public Builder routeTopic(String topic, String logName) {
      settings.logNamesByTopic.put(
          requireNonNull(topic, "topic"), LogName.require("routeTopic's logName", logName));
      return this;
    }

    /** Sets the lowest severity that is logged. Default: INFO. */
    public Builder level(Severity level) {
      return level(requireNonNull(level, "level").name());
    }

    /** Sets the levels by topic and scope, as in {@link Levels#set}. */
    public Builder level(String rules) {
      settings.levels = LevelRules.parse("level", rules);
      return this;
    }

    /**
     * Logs only the first entries of each message in a second, and after those one in so many.
     * WARNING and above, and {@code deliver}, are never sampled. Default: off.
     */
    public Builder sampling(int firstEachSecond, int thenOneIn) {
      settings.sampling = new Sampler.Rate(firstEachSecond, thenOneIn);
      return this;
    }

    /**
     * Logs at most so many entries a second from one statement, at any severity, and then how many
     * it left out. A statement is a logger, a severity, a message template and a type of exception.
     * {@code deliver}, and the own entries of requests and other work, are exempt. A field's value
     * is then copied when the entry is logged, and not when it is set. Default: no limit.
     */
    public Builder limitRepeats(int eachSecond) {
      settings.repeats = Sampler.requireLimit("limitRepeats", eachSecond);
      return this;
    }

    /**
     * Sets whether each run of a framework's frames in a stack trace becomes one line. Each place
     * where an exception was thrown stays. Default: false.
     */
    public Builder foldStackTraces(boolean foldStackTraces) {
      settings.foldStackTraces = foldStackTraces;
      return this;
    }

    /** Sets the price in dollars by which {@link LogClient#volume} counts. Default: 0.50. */
    public Builder pricePerGib(double dollars) {
      settings.pricePerGib = VolumeTable.requirePrice("pricePerGib", dollars);
      return this;
    }

    /** Adds a field to every entry. A {@code Supplier} is run for each. */
    public Builder field(String key, @Nullable Object value) {
      settings.fields.put(requireNonNull(key, "key"), value);
      return this;
    }

    /** Adds a label to every entry. */
    public Builder label(String key, String value) {
      settings.labels.put(requireNonNull(key, "key"), requireNonNull(value, "value"));
      return this;
    }

    /**
     * Names the service, for Error Reporting and {@link #serviceFields}. Default: what Cloud Run or
     * App Engine call it, else the client's name.
     */
    public Builder service(String name, @Nullable String version) {
      if (requireNonNull(name, "service").isBlank()) {
        throw Checks.refuse("service", "have a name", name);
      }
      settings.service = new Service(name, version);
      return this;
    }

    /**
     * Adds the fields {@code service}, {@code version}, {@code environment}, {@code host} and
     * {@code pid} to every entry. Without {@code HOSTNAME}, {@link #build} reads the name from the
     * kernel.
     */
    public Builder serviceFields(String environmentName) {
      settings.environmentName = requireNonNull(environmentName, "environmentName");
      return this;
    }

    /** Adds an enhancer. They run in the order in which they were added. */
    public Builder enhancer(Enhancer enhancer) {
      settings.enhancers.add(requireNonNull(enhancer, "enhancer"));
      return this;
    }

    /** Sets what is hidden before an entry reaches any destination. Default: nothing. */
    public Builder redaction(Redaction redaction) {
      settings.redaction = InternalAccess.REDACTION.unwrap(requireNonNull(redaction, "redaction"));
      return this;
    }

    /**
     * Sets the mapper whose modules, mix-ins and naming apply to fields. {@link #build} copies it.
     *
     * @param objectMapper an {@code ObjectMapper} of Jackson 2 or of Jackson 3
     */
    public Builder objectMapper(Object objectMapper) {
      settings.objectMapper =
          JacksonMapper.require("objectMapper", requireNonNull(objectMapper, "objectMapper"));
      return this;
    }

    /** Sets whether null, and empty text, maps and lists, are left out of fields. Default: no. */
    public Builder omitEmptyValues(boolean omitEmptyValues) {
      settings.omitEmptyValues = omitEmptyValues;
      return this;
    }

    /**
     * Sets whether entries take trace, labels and the rest from the subscriber's or the thread's
     * context. A context passed to {@link EntryBuilder#context(LogContext)} applies regardless.
     * Default: true.
     */
    public Builder fillFromContext(boolean fillFromContext) {
      settings.fillFromContext = fillFromContext;
      return this;
    }

    /** Sets whether entries name the calling line, which costs a stack walk. Default: false. */
    public Builder sourceLocation(boolean sourceLocation) {
      settings.sourceLocation = sourceLocation;
      return this;
    }

    /** Sets whether an ERROR without a cause goes to Error Reporting, by its line. Default: no. */
    public Builder reportErrorsWithoutCause(boolean reportErrorsWithoutCause) {
      settings.reportErrorsWithoutCause = reportErrorsWithoutCause;
      return this;
    }

    /** Sets the severity that sends an entry, and all before it, without delay. Default: ERROR. */
    public Builder flushSeverity(Severity flushSeverity) {
      settings.flushSeverity = requireNonNull(flushSeverity, "flushSeverity");
      return this;
    }

    /** Sets how long an entry may wait for its batch to fill. Default: 200 ms. */
    public Builder flushInterval(Duration flushInterval) {
      settings.flushInterval = Checks.positive("flushInterval", flushInterval);
      return this;
    }

    /**
     * Bounds each destination's entries that are queued, in flight or due for a retry. The last
     * eighth is kept for WARNING and above. Default: 65,536.
     */
    public Builder maxQueuedEntries(int maxQueuedEntries) {
      settings.maxQueuedEntries = Capacity.requireEntries("maxQueuedEntries", maxQueuedEntries);
      return this;
    }

    /** Bounds the estimated heap of those same entries, likewise. Default: 32 MiB. */
    public Builder maxQueuedBytes(long maxQueuedBytes) {
      settings.maxQueuedBytes = Capacity.requireBytes("maxQueuedBytes", maxQueuedBytes);
      return this;
    }

    /** Sets how many entries fill a batch. Default: 4,096, or a quarter of a smaller queue. */
    public Builder maxBatchEntries(int maxBatchEntries) {
      settings.maxBatchEntries = Capacity.requireEntries("maxBatchEntries", maxBatchEntries);
      return this;
    }

    /**
     * Sets how many batches to the API may be unanswered or due for a retry at once. Default: 16.
     */
    public Builder maxCallsInFlight(int maxCallsInFlight) {
      Checks.within("maxCallsInFlight", maxCallsInFlight, 1, 100);
      settings.maxCallsInFlight = maxCallsInFlight;
      return this;
    }

    /** Sets what happens when a queue is full. Default: wait at most one second. */
    public Builder whenFull(Overflow whenFull) {
      settings.maxWait = requireNonNull(whenFull, "whenFull").maxWait();
      return this;
    }

    /**
     * Sets for how long after its first attempt a batch is retried. Zero means never, and {@code
     * ChronoUnit.FOREVER.getDuration()} without end. Default: five minutes.
     */
    public Builder maxRetryTime(Duration maxRetryTime) {
      settings.maxRetryTime = Checks.notNegative("maxRetryTime", maxRetryTime);
      return this;
    }

    /**
     * Sets a listener that hears of the first loss at once, and of later ones every ten seconds. It
     * runs on a thread of its own, and may block or log.
     */
    public Builder onLoss(Consumer<LossReport> listener) {
      settings.onLoss = requireNonNull(listener, "onLoss");
      return this;
    }

    /** Sets how long {@link #close} may send. Default: 8 s, inside Cloud Run's 10 after SIGTERM. */
    public Builder shutdownTimeout(Duration shutdownTimeout) {
      settings.shutdownTimeout = Checks.notNegative("shutdownTimeout", shutdownTimeout);
      return this;
    }

    /**
     * Sets whether a shutdown hook sends what is pending when the JVM exits with the client still
     * open. Default: true.
     */
    public Builder flushOnExit(boolean flushOnExit) {
      settings.flushOnExit = flushOnExit;
      return this;
    }

    /**
     * Checks the settings and starts the client. It connects in the background, but it blocks while
     * it checks files and, in a new JVM, loads classes for up to a few seconds. So do not call it
     * on an event loop.
     *
     * @throws IllegalArgumentException if a variable is wrong, or a log file is a directory
     * @throws IllegalStateException if settings conflict, or a library is absent or too old
     */
    public LogClient build() {
      return new LogClient(ClientFactory.start(settings));
    }
  }
}
