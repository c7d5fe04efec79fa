package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.http.RequestLogging;
import dev.sluice.load.Results.Unit;
import dev.sluice.reactornetty.ReactorNettyLogging;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;

/** A service's day in small, with the defaults and with the settings that cut the bill. */
final class Day {
  /** So many requests, of which one fails, take at least {@link #STEP_TIME}. */
  private static final int STEP = 100;

  private static final Duration STEP_TIME = Duration.ofMillis(100);
  private static final int ERRORS_A_STORM_STEP = 500;
  private static final int ENTRIES_A_REQUEST = 4;

  /** The sizes are those that protobuf gives for the stored entries. */
  private record Bill(double bytes, double bytesOfRequests, double estimate) {}

  private Day() {}

  static void run(Results results, double scale) {
    int steps = Math.max(5, (int) (200 * scale));
    Bill usual = billOf(steps, false);
    Bill thrifty = billOf(steps, true);
    results.add("Billed bytes", Unit.BYTES, thrifty.bytes, "the defaults", usual.bytes);
    results.add(
        "Without the storm",
        Unit.BYTES,
        thrifty.bytesOfRequests,
        "the defaults",
        usual.bytesOfRequests);
    results.add(
        "`volume()`'s estimate", Unit.BYTES, thrifty.estimate, "the stored size", thrifty.bytes);
  }

  private static Bill billOf(int steps, boolean thrifty) {
    try (LoggingEmulator emulator = LoggingEmulator.builder().history(200_000, 1L << 30).start()) {
      LogClient.Builder builder = LogClient.builder("orders").environment(emulator.environment());
      LogClient client =
          (thrifty ? builder.limitRepeats(100).foldStackTraces(true) : builder).build();
      long logged = play(client, steps, thrifty ? 0.05 : 1);
      LogStats stats = requireNonNull(client.shutdown(Duration.ofMinutes(1)).block());
      List<LogEntry> stored = emulator.entries();
      Bench.progress("%s%n%s", stats, client.volume());

      long notices = stored.stream().filter(entry -> isOf("sluice", entry)).count();
      Bench.require(
          stored.size() - notices + stats.sampledOut() == logged,
          logged + " entries were logged, but the counts are " + stats);
      Map<String, Long> sizes =
          stored.stream().collect(Collectors.groupingBy(LogEntry::getTrace, Collectors.counting()));
      long wholeFailures =
          stored.stream()
              .filter(entry -> entry.getHttpRequest().getStatus() == 500)
              .filter(entry -> sizes.getOrDefault(entry.getTrace(), 0L) == ENTRIES_A_REQUEST)
              .count();
      Bench.require(wholeFailures == steps, wholeFailures + " of " + steps + " failures are whole");
      return new Bill(
          stored.stream().mapToDouble(LogEntry::getSerializedSize).sum(),
          stored.stream()
              .filter(entry -> !entry.getTrace().isEmpty())
              .mapToDouble(LogEntry::getSerializedSize)
              .sum(),
          (double) client.volume().bytes());
    }
  }

  /** Returns how many entries it has logged. For a tenth of the time, a poller fails in a loop. */
  private static long play(LogClient client, int steps, double share) {
    ReactiveLogger log = client.logger("checkout");
    ReactiveLogger poller = client.logger("poller");
    HttpServer service =
        HttpServer.create()
            .host("127.0.0.1")
            .route(
                routes ->
                    routes.get(
                        "/orders/{id}",
                        (request, response) ->
                            response.sendString(
                                checkOut(
                                    log, Integer.parseInt(requireNonNull(request.param("id")))))));
    DisposableServer server =
        ReactorNettyLogging.wrap(
                service, RequestLogging.builder(client).sampleSuccessful(share).build())
            .bindNow();
    HttpClient http = HttpClient.create().host("127.0.0.1").port(server.port());
    long logged = 0;
    for (int step = 0; step < steps; step++) {
      int errors =
          step >= steps / 2 && step <= steps / 2 + (steps - 1) / 10 ? ERRORS_A_STORM_STEP : 0;
      Mono.when(
              Mono.delay(STEP_TIME),
              Flux.range(step * STEP, STEP)
                  .flatMap(id -> http.get().uri("/orders/" + id).response(), 8),
              Mono.delay(Duration.ZERO)
                  .thenMany(Flux.range(0, errors))
                  .concatMap(
                      attempt ->
                          poller
                              .atError()
                              .cause(new IllegalStateException("connection refused"))
                              .write("poll {} failed", attempt)))
          .block();
      logged += STEP * ENTRIES_A_REQUEST + errors;
    }
    server.disposeNow();
    return logged;
  }

  private static Mono<String> checkOut(ReactiveLogger log, int id) {
    Mono<Void> charge =
        id % STEP == 7
            ? Mono.<Void>error(() -> new IllegalStateException("card declined"))
                .transform(log.onError("charge failed"))
            : log.atInfo().field("total", 39.9).write("charged");
    return log.atInfo()
        .field("customer", "c-" + id % 977)
        .write("order {} accepted", id)
        .then(log.atInfo().field("item", "kettle").field("count", 2).write("reserved"))
        .then(charge)
        .thenReturn("ok");
  }

  private static boolean isOf(String topic, LogEntry entry) {
    return entry.getJsonPayload().getFieldsOrThrow("topic").getStringValue().equals(topic);
  }
}
