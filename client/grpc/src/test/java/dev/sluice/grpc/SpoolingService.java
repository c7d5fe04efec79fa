package dev.sluice.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.sluice.LogClient;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.Duration;
import reactor.core.publisher.Flux;

/** A program that is set up by its environment alone, and does what each line of input says. */
final class SpoolingService {
  private SpoolingService() {}

  public static void main(String[] arguments) throws Exception {
    LogClient client =
        LogClient.builder("orders")
            .whenFull(Overflow.waitForRoom())
            .maxRetryTime(Duration.parse(System.getenv().getOrDefault("RETRY_TIME", "PT0.1S")))
            .build();
    ReactiveLogger log = client.logger("t");
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split(" ");
      switch (words[0]) {
        case "log" ->
            Flux.range(Integer.parseInt(words[1]), Integer.parseInt(words[2]))
                .concatMap(
                    number ->
                        log.atInfo()
                            .field("padding", "x".repeat(200))
                            .field("password", "hunter2")
                            .write(Integer.toString(number)))
                .blockLast();
        case "error" -> log.atError().log(words[1]);
        case "spooled" ->
            await()
                .atMost(Backend.PATIENCE)
                .pollDelay(Duration.ZERO)
                .until(() -> client.stats().spooled() == client.stats().pending());
        case "flush" -> client.flush().onErrorComplete().block();
        case "close" -> client.shutdown(Duration.ZERO).block();

        default -> throw new IllegalArgumentException(line);
      }
      System.out.println(client.stats());
    }
  }
}
