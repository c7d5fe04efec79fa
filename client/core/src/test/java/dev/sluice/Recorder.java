package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;

/** Builds clients whose entries a test can read back, and closes them after it. */
public final class Recorder implements LogSink, AfterEachCallback, AutoCloseable {
  private final List<EntryView> entries = new CopyOnWriteArrayList<>();
  private final List<LogClient> clients = new ArrayList<>();

  /** Returns a builder that sees only these variables. */
  public static LogClient.Builder builder(Map<String, String> environment) {
    return LogClient.builder("orders")
        .environment(environment)
        .flushOnExit(false)
        .shutdownTimeout(Duration.ofSeconds(1));
  }

  public LogClient client(UnaryOperator<LogClient.Builder> settings) {
    return keep(settings.apply(builder(Map.of()).destination(Destination.of(this))).build());
  }

  public LogClient keep(LogClient client) {
    clients.add(client);
    return client;
  }

  public ReactiveLogger logger() {
    return logger(builder -> builder);
  }

  public ReactiveLogger logger(UnaryOperator<LogClient.Builder> settings) {
    return client(settings).logger("checkout");
  }

  /** Flushes, and returns everything so far. */
  public List<EntryView> entries() {
    clients.forEach(client -> client.flush().block());
    return received();
  }

  public List<EntryView> received() {
    return List.copyOf(entries);
  }

  public List<String> messages() {
    return entries().stream().map(EntryView::message).toList();
  }

  public EntryView only() {
    assertThat(entries()).hasSize(1);
    return entries.remove(0);
  }

  @Override
  public Publisher<Void> write(List<EntryView> batch) {
    entries.addAll(batch);
    return Mono.empty();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    close();
  }

  @Override
  public void close() {
    clients.forEach(LogClient::close);
  }
}
