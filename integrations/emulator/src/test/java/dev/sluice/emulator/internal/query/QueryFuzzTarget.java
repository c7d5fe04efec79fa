package dev.sluice.emulator.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;

/** What must hold of queries for any input. Jazzer calls this, and so does a seeded test. */
public final class QueryFuzzTarget {
  private QueryFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    String text = new String(input, UTF_8);
    if (text.length() < 5000) {
      quotedText_findsItself(text);
    }
    filter_isRefusedOrHasAnOpposite(text);
  }

  private static void quotedText_findsItself(String text) {
    String quoted = '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';

    assertThat(LogEntry.newBuilder().setTextPayload(text).build())
        .matches(Query.parse("textPayload=" + quoted))
        .matches(Query.parse("NOT textPayload<" + quoted));
  }

  private static void filter_isRefusedOrHasAnOpposite(String filter) {
    Query query;
    try {
      query = Query.parse(filter);
    } catch (QueryException refusal) {
      assertThat(refusal.position()).isBetween(0, filter.length());
      assertThat(refusal.getMessage()).matches("[ -~]{1,400}");
      return;
    }
    Query opposite;
    try {
      opposite = Query.parse("NOT (severity>=DEFAULT " + filter + "\n)");
    } catch (QueryException refusal) {
      assertThat(refusal).hasMessageContaining("at most");
      return;
    }
    for (LogEntry entry : Samples.ENTRIES) {
      assertThat(opposite.test(entry)).isNotEqualTo(query.test(entry));
    }
  }
}
