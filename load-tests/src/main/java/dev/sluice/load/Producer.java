package dev.sluice.load;

import com.google.cloud.logging.Logging;
import dev.sluice.LogClient;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import java.util.List;
import java.util.function.IntConsumer;
import reactor.core.publisher.Flux;

/** One side's JVM. Each command logs that many standard entries, and answers with the cost. */
public final class Producer {
  private Producer() {}

  public static void main(String[] arguments) {
    IntConsumer side = arguments[0].equals("sluice") ? sluice() : google();
    Commands.serve(
        words -> {
          int count = Integer.parseInt(words.get(0));
          return Cost.of(count, () -> side.accept(count));
        });
  }

  private static IntConsumer sluice() {
    LogClient client = Clients.sluice().whenFull(Overflow.waitForRoom()).build();
    ReactiveLogger log = client.logger(StandardEntry.TOPIC);
    return count ->
        Flux.range(0, count)
            .concatMap(id -> StandardEntry.fill(log.atInfo(), id).write(StandardEntry.MESSAGE))
            .then(client.flush())
            .contextWrite(StandardEntry.CONTEXT::storeIn)
            .block();
  }

  private static IntConsumer google() {
    Logging logging = Clients.google();
    return count -> {
      for (int id = 0; id < count; id++) {
        logging.write(List.of(StandardEntry.forGoogle(id)));
      }
      logging.flush();
    };
  }
}
