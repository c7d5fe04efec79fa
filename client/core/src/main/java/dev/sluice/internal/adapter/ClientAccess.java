package dev.sluice.internal.adapter;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.tracing.MicrometerSpans;
import dev.sluice.redact.Redaction;
import io.micrometer.tracing.Tracer;
import java.lang.ref.Reference;
import java.util.Map;
import java.util.function.Function;

/** What an integration may do with a client, beyond its public methods. */
public final class ClientAccess {
  /** Hears, on the writer thread, of each attempt to send a batch. It must not block. */
  public interface AttemptListener {
    void onAttempt(int entries, long nanos, boolean stored);
  }

  private final Capture capture;

  private ClientAccess(Capture capture) {
    this.capture = capture;
  }

  public static ClientAccess of(LogClient client) {
    return new ClientAccess(InternalAccess.CLIENTS.of(client));
  }

  public String logId() {
    return capture.settings().logId();
  }

  public boolean writesToConsole() {
    return capture.deliveries().writesToConsole();
  }

  public boolean redacts() {
    return capture.settings().bindings().redactor() != null;
  }

  public Map<String, LogStats> statsByDestination() {
    return capture.deliveries().statsByName();
  }

  /** Tells the operator something, on standard error, without blocking. */
  public void report(String message) {
    capture.deliveries().report(message);
  }

  /** Gives the client the application's mapper, unless it was built with one. */
  public void offerMapper(Object objectMapper) {
    if (!capture.settings().mappers().isCustom()) {
      capture.settings().mappers().use(objectMapper);
    }
  }

  public void follow(FrameworkLevels levels) {
    levels.applyTo(capture.levels());
  }

  public boolean isClosed() {
    return capture.deliveries().isClosing();
  }

  /** Returns what it hides, for a client that takes its place. */
  public Redaction redaction() {
    Redaction none = Redaction.none(); // It registers the access.
    return redacts() ? InternalAccess.RULES.of(capture.settings().bindings().rules()) : none;
  }

  public void followTracer(Tracer tracer) {
    capture
        .contextSources()
        .addTracer(subscriberContext -> MicrometerSpans.of(tracer.currentSpan()));
  }

  /**
   * Adds to each destination the listener that the function gives for its name. From then on this
   * object lives as long as the client works, so a meter may hold it weakly.
   */
  public void listen(Function<String, AttemptListener> listeners) {
    capture
        .deliveries()
        .listen(
            name -> {
              AttemptListener listener = listeners.apply(name);
              return (entries, nanos, stored) -> {
                try {
                  listener.onAttempt(entries, nanos, stored);
                } finally {
                  Reference.reachabilityFence(this);
                }
              };
            });
  }
}
