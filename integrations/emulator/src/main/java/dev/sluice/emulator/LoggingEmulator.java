package dev.sluice.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.History;
import dev.sluice.emulator.internal.Listener;
import dev.sluice.emulator.internal.Script;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.emulator.internal.WriteService;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A gRPC server on loopback that answers {@code WriteLogEntries} by Cloud Logging's documented
 * rules, and remembers what it stored. Thread-safe.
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
  private final History history;
  private final Script script = new Script();
  private final WriteService service;
  private final Listener listener;

  private LoggingEmulator(Builder builder) {
    this.history = new History(builder.maxEntries, builder.maxBytes, builder.onStored);
    this.service = new WriteService(history, script);
    this.listener = new Listener(builder.port, builder.credentials, service.definition());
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

  /** Returns the latest 10,000 calls in order of arrival, answered or not. */
  public List<ReceivedCall> calls() {
    return history.calls();
  }

  /** Returns how many entries were hidden for repeating a project, timestamp and insert id. */
  public long duplicates() {
    return history.duplicates();
  }

  /** Returns the entries as text for a person, each request above its own entries. */
  public String transcript() {
    return Transcript.of(entries());
  }

  /** Forgets all entries, calls and duplicates. */
  public void clear() {
    history.clear();
  }

  /** Sets how calls are answered from now on, the hanging ones included. */
  public void reply(Reply reply) {
    script.setStanding(requireNonNull(reply, "reply"));
    service.retryHanging();
  }

  /** Answers the next calls with these, one each, and then as before. */
  public void replyNext(Reply... replies) {
    script.enqueue(List.of(replies));
  }

  /** Refuses the matching entries, as the service does those in a log that one may not write. */
  public void refuse(Predicate<LogEntry> filter, Status status) {
    script.refuse(requireNonNull(filter, "filter"), requireNonNull(status, "status"));
  }

  /** Cuts all connections and stops listening. The history stays. */
  public void stop() {
    listener.stop(false);
  }

  /** Listens again on the same port. If it is running, it first says GOAWAY to its clients. */
  public void restart() {
    listener.stop(true);
    listener.start();
  }

  @Override
  public void close() {
    listener.close();
    service.close();
  }

  /** Settings for an emulator. */
  public static final class Builder {
    private int port;
    private int maxEntries = 100_000;
    private long maxBytes = 64 << 20;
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

    /** Bounds the history, which forgets its oldest entries. Default: 100,000 and 64 MiB. */
    public Builder history(int maxEntries, long maxEncodedBytes) {
      if (maxEntries < 1 || maxEncodedBytes < 1) {
        throw new IllegalArgumentException(
            "history must have positive bounds, but had " + maxEntries + " and " + maxEncodedBytes);
      }
      this.maxEntries = maxEntries;
      this.maxBytes = maxEncodedBytes;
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
  }
}
