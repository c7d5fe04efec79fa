package dev.sluice.conformance;

import com.google.logging.v2.LogEntry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The limits that Sluice keeps its entries and batches within. */
final class LimitAssumptions {
  static final List<Assumption> ALL =
      List.of(
          new Assumption(
              "limits: the largest entry that Sluice sends is stored",
              service -> service.deliver("largest", "x".repeat(400_000), entry -> {}),
              service -> {
                int bytes = service.only("largest").getSerializedSize();
                Expect.that(bytes > 200_000, "It has only " + bytes + " bytes");
              }),
          refused(
              "limits: an entry of 300,000 bytes is refused",
              service -> List.of(sized(service, "too-large", 300_000))),
          Assumption.ofCall(
              "limits: a request of over 10 MiB is refused",
              service ->
                  Expect.invalid(
                      () ->
                          service.send(
                              service
                                  .request(
                                      IntStream.range(0, 55)
                                          .mapToObj(i -> sized(service, "bulk-" + i, 200_000))
                                          .toList())
                                  .setDryRun(true)))),
          new Assumption(
              "limits: an entry keeps 64 labels",
              service -> {
                LogEntry.Builder entry = service.entry("many-labels");
                IntStream.range(0, 64).forEach(i -> entry.putLabels("label" + i, "value"));
                service.write(List.of(entry));
              },
              service ->
                  Expect.equal("Their number", service.only("many-labels").getLabelsCount(), 64)),
          new Assumption(
              "limits: a label's key is cut to 512 bytes and its value to 64 KiB, not refused",
              service ->
                  service.write(
                      List.of(
                          service
                              .entry("long-label")
                              .putLabels("k".repeat(600), "v".repeat(70_000)))),
              LimitAssumptions::checkCutLabel),
          refused(
              "limits: a timestamp two days ahead is refused",
              service ->
                  List.of(
                      service
                          .entry("future")
                          .setTimestamp(
                              Service.timestampOf(service.start.plus(Duration.ofDays(2)))))));

  private LimitAssumptions() {}

  private static Assumption refused(
      String statement, Function<Service, List<LogEntry.Builder>> entries) {
    return Assumption.ofCall(
        statement,
        service -> Expect.invalid(() -> service.send(service.request(entries.apply(service)))));
  }

  static LogEntry.Builder sized(Service service, String insertId, int bytes) {
    return service.entry(insertId).setTextPayload("x".repeat(bytes));
  }

  /** The service may mark the cut, so only the lengths are compared, and roughly. */
  private static void checkCutLabel(Service service) {
    Map<String, String> labels = service.only("long-label").getLabelsMap();
    Expect.equal("The number of labels", labels.size(), 1);
    labels.forEach(
        (key, value) ->
            Expect.that(
                Math.abs(key.length() - 512) <= 16 && Math.abs(value.length() - 65_536) <= 16,
                "They have %d and %d characters".formatted(key.length(), value.length())));
  }
}
