package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;

import com.google.logging.v2.ListLogEntriesRequest;
import dev.sluice.LogClient;
import dev.sluice.Overflow;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.ReceivedRead;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.core.publisher.Flux;

/** An emulator with a client that writes to it, and a reader. */
final class Logs implements AfterEachCallback {
  private final Backend backend = new Backend();
  final LoggingEmulator emulator = backend.emulator;
  final LogClient client = backend.client(b -> b.whenFull(Overflow.waitForRoom()));
  final LogReader reader = LogReader.builder().environment(emulator.environment()).build();

  /** Returns the numbers from the first up to the end, as messages. */
  static List<String> numbers(int first, int end) {
    return IntStream.range(first, end).mapToObj(String::valueOf).toList();
  }

  /** Stores them with rising timestamps. */
  void write(List<String> messages) {
    Instant start = Instant.now();
    Flux.range(0, messages.size())
        .concatMap(
            i -> client.logger("t").atInfo().timestamp(start.plusNanos(i)).write(messages.get(i)))
        .then(client.flush())
        .block(PATIENCE);
  }

  void write(String message, Instant timestamp) {
    client.logger("t").atInfo().timestamp(timestamp).deliver(message).block(PATIENCE);
  }

  List<ListLogEntriesRequest> lists() {
    return emulator.reads().stream()
        .map(ReceivedRead::request)
        .filter(ListLogEntriesRequest.class::isInstance)
        .map(ListLogEntriesRequest.class::cast)
        .toList();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    reader.close();
    backend.close();
  }
}
