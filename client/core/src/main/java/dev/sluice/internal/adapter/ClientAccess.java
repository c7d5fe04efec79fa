package dev.sluice.internal.adapter;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.tracing.MicrometerSpans;
import dev.sluice.internal.work.http.RequestLogger;
import dev.sluice.redact.Redaction;
import io.micrometer.tracing.Tracer;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** What an integration may do with a client, beyond its public methods. */
public final class ClientAccess {
  /** Hears, on the writer thread, of each attempt to send a batch. It must not block. */
  public interface AttemptListener {
    void onAttempt(int entries, long nanos, boolean stored);
  }

  private final ClientState client;

  private ClientAccess(ClientState client) {
    this.client = client;
  }

  public static ClientAccess of(LogClient client) {
    return new ClientAccess(InternalAccess.CLIENT.unwrap(client));
  }

  public static RequestLogger requestsOf(RequestLogging logging) {
    return InternalAccess.REQUEST_LOGGING.unwrap(logging);
  }

  /** Returns a child that logs in this context, in place of the subscriber's and the thread's. */
  public static ReactiveLogger bind(ReactiveLogger log, Supplier<LogContext> context) {
    LoggerState state = InternalAccess.LOGGER.unwrap(log);
    return InternalAccess.LOGGER.wrapLike(log, state.with(state.bindings().withContext(context)));
  }

  /** Shuts down within the client's own timeout. */
  public Mono<LogStats> shutdown() {
    return client.deliveries().shutdown(client.shutdownTimeout());
  }

  public String logId() {
    return client.settings().logId();
  }

  public boolean writesToConsole() {
    return client.deliveries().writesToConsole();
  }

  public boolean redacts() {
    return client.settings().bindings().redactor() != null;
  }

  /** Tells the operator something, on standard error, without blocking. */
  public void report(String message) {
    client.deliveries().report(message);
  }

  /** Gives the client the application's mapper, unless it was built with one. */
  public void offerMapper(Object objectMapper) {
    if (!client.settings().mappers().isCustom()) {
      client.settings().mappers().use(objectMapper);
    }
  }

  /** Takes a framework's levels by logger. The root's name is empty, and null means off. */
  public void follow(Map<String, @Nullable Severity> levels) {
    client.levels().follow(levels);
  }

  public boolean isClosed() {
    return client.deliveries().isClosing();
  }

  /** Returns what it hides, for a client that takes its place. */
  public Redaction redaction() {
    return redacts()
        ? InternalAccess.REDACTION.wrapLike(Redaction.none(), client.settings().bindings().rules())
        : Redaction.none();
  }

  public void followTracer(Tracer tracer) {
    client.tracers().add(subscriberContext -> MicrometerSpans.of(tracer.currentSpan()));
  }

  /** Adds to each destination, for its life, the listener that the function gives for its name. */
  public void listen(Function<String, AttemptListener> listeners) {
    client.deliveries().listen(name -> listeners.apply(name)::onAttempt);
  }
}
