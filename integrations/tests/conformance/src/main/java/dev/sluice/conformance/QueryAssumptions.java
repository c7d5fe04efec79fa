package dev.sluice.conformance;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import java.time.Instant;
import java.util.List;

/** The rules of the query language that the reader and the emulator rely on. */
final class QueryAssumptions {
  static final List<Assumption> ALL =
      List.of(
          new Assumption(
              "queries: severities compare by rank, in any case",
              QueryAssumptions::writeSamples,
              service -> checkMatches(service, "severity>=warning", "bc")),
          matches("OR binds tighter than AND", "crimson AND emerald OR cobalt", "ac"),
          matches(
              "= ignores case, also in a group of values", "labels.env=(\"dev\" OR \"qa\")", "ab"),
          matches("!= is false for a missing field", "jsonPayload.user!=\"bo\"", "c"),
          matches("NOT is true for a missing field", "NOT jsonPayload.user=\"bo\"", "acd"),
          matches("a quoted key may have a slash", "labels.\"app/tier\":*", "a"),
          matches("an array matches if an element does", "jsonPayload.sizes>8", "b"),
          matches(
              "a regular expression is unanchored and minds case", "textPayload=~\"Time\"", "a"),
          matches("SEARCH matches whole words", "SEARCH(\"time\")", "a"),
          matches("a comment ends with its line", "cobalt -- emerald\nAND crimson", "c"),
          matches("fields of the REST schema are known", "NOT errorGroups.id:*", "abcd"),
          Assumption.ofStored(
              "queries: receiveTimestamp bounds a search, to the nanosecond",
              QueryAssumptions::checkReceiveTimestamp),
          refused("an unknown field", "message=\"text\""),
          refused("an unknown severity", "severity>=WARN"),
          refused("a word in place of a number", "httpRequest.status=many"),
          refused("a time with a space", "timestamp>\"2026-01-31 08:30:00Z\""),
          refused("a time without a zone", "timestamp>\"2026-01-31T08:30:00\""));

  private QueryAssumptions() {}

  private static Assumption matches(String rule, String filter, String letters) {
    return Assumption.ofStored(
        "queries: " + rule, service -> checkMatches(service, filter, letters));
  }

  private static Assumption refused(String what, String filter) {
    return Assumption.ofStored(
        "queries: " + what + " is refused",
        service -> Expect.invalid(() -> lettersMatching(service, filter)));
  }

  private static void writeSamples(Service service) {
    Value sizes =
        Value.newBuilder()
            .setListValue(
                ListValue.newBuilder()
                    .addValues(Value.newBuilder().setNumberValue(7))
                    .addValues(Value.newBuilder().setNumberValue(9)))
            .build();
    service.write(
        List.of(
            sample(service, 'a', LogSeverity.INFO)
                .setTextPayload("Time out: crimson emerald")
                .putLabels("env", "DEV")
                .putLabels("app/tier", "web"),
            sample(service, 'b', LogSeverity.WARNING)
                .setJsonPayload(json("crimson timeout", "bo").putFields("sizes", sizes))
                .putLabels("env", "qa"),
            sample(service, 'c', LogSeverity.ERROR).setJsonPayload(json("crimson cobalt", "al")),
            sample(service, 'd', LogSeverity.DEBUG).setTextPayload("cobalt overtime")));
  }

  private static LogEntry.Builder sample(Service service, char letter, LogSeverity severity) {
    return service.entry("sample-" + letter).setSeverity(severity).putLabels("set", "samples");
  }

  private static Struct.Builder json(String message, String user) {
    return Struct.newBuilder()
        .putFields("message", Value.newBuilder().setStringValue(message).build())
        .putFields("user", Value.newBuilder().setStringValue(user).build());
  }

  private static void checkReceiveTimestamp(Service service) {
    Timestamp stored = service.only("sample-a").getReceiveTimestamp();
    Instant received = Instant.ofEpochSecond(stored.getSeconds(), stored.getNanos());
    String bounds =
        "insertId=\"sample-a\" AND receiveTimestamp>=\"%s\" AND receiveTimestamp<\"%s\"";
    checkMatches(service, bounds.formatted(received, received.plusNanos(1)), "a");
    checkMatches(service, bounds.formatted(received.plusNanos(1), received.plusSeconds(1)), "");
  }

  private static void checkMatches(Service service, String filter, String letters) {
    Expect.equal(
        "What %s matches of the samples a to d".formatted(filter),
        List.of(lettersMatching(service, filter)),
        List.of(letters));
  }

  private static String lettersMatching(Service service, String filter) {
    List<LogEntry> found =
        service.list(service.filter("labels.set=samples AND " + filter), options -> {});
    return String.join("", Service.idsOf(found)).replace("sample-", "");
  }
}
