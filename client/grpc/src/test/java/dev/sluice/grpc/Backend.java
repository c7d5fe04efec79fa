package dev.sluice.grpc;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.LogClient;
import dev.sluice.emulator.LoggingEmulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An emulator, and clients that send to it and are closed after the test. */
final class Backend implements AfterEachCallback, AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  static final Duration NEVER = Duration.ofMinutes(10);

  final LoggingEmulator emulator;
  private final List<LogClient> clients = new ArrayList<>();

  Backend() {
    this(LoggingEmulator.builder());
  }

  Backend(LoggingEmulator.Builder emulator) {
    this.emulator = emulator.history(200_000, 512 << 20).start();
  }

  static String messageOf(LogEntry entry) {
    return fieldOf(entry, "message").getStringValue();
  }

  static Value fieldOf(LogEntry entry, String key) {
    return entry.getJsonPayload().getFieldsOrDefault(key, Value.getDefaultInstance());
  }

  /** Whether it is the user's, and not a notice of loss. */
  static boolean isLogged(LogEntry entry) {
    return !fieldOf(entry, "topic").getStringValue().equals("sluice");
  }

  LogClient client(UnaryOperator<LogClient.Builder> settings) {
    LogClient client =
        settings
            .apply(
                LogClient.builder("orders")
                    .environment(emulator.environment())
                    .flushOnExit(false)
                    .shutdownTimeout(Duration.ZERO))
            .build();
    clients.add(client);
    return client;
  }

  List<String> messages() {
    return emulator.entries(Backend::isLogged).stream().map(Backend::messageOf).toList();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    close();
  }

  @Override
  public void close() {
    clients.forEach(LogClient::close);
    emulator.close();
  }
}
