package dev.sluice.load;

import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** Default settings, but for {@code waitForRoom}. Two properties make the entry larger. */
final class SluiceSide implements Side {
  private static final String PADDING = "x".repeat(Integer.getInteger("padding", 0));
  private static final String[] MORE_KEYS =
      IntStream.range(0, Integer.getInteger("moreFields", 0))
          .mapToObj(i -> "field" + i)
          .toArray(String[]::new);
  private static final String MESSAGE = StandardEntry.MESSAGE + PADDING;

  private final LogClient client;
  private final ReactiveLogger log;

  SluiceSide(LogClient.Builder builder) {
    this.client = builder.whenFull(Overflow.waitForRoom()).build();
    this.log = client.logger(StandardEntry.TOPIC);
  }

  @Override
  public void log(int orderId) {
    entry(orderId).context(StandardEntry.CONTEXT).log(MESSAGE);
  }

  @Override
  public void logAll(int count) {
    Flux.range(0, count)
        .concatMap(id -> entry(id).write(MESSAGE))
        .contextWrite(StandardEntry.CONTEXT::storeIn)
        .blockLast();
  }

  @Override
  public void flush() {
    client.flush().block();
  }

  private EntryBuilder entry(int orderId) {
    EntryBuilder entry = StandardEntry.fill(log.atInfo(), orderId);
    for (String key : MORE_KEYS) {
      entry.field(key, "value");
    }
    return entry;
  }
}
