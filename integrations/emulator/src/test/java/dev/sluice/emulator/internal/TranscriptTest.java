package dev.sluice.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import java.util.List;
import org.junit.jupiter.api.Test;

class TranscriptTest {
  private static LogEntry.Builder at(int second, String log) {
    return LogEntry.newBuilder()
        .setLogName(log)
        .setTrace("t")
        .setTimestamp(Timestamp.newBuilder().setSeconds(second));
  }

  private static LogEntry request(String url, int start, int end) {
    return at(start, "requests")
        .setHttpRequest(
            HttpRequest.newBuilder()
                .setRequestUrl(url)
                .setLatency(Duration.newBuilder().setSeconds(end - start)))
        .build();
  }

  private static LogEntry child(int second) {
    return at(second, "orders").setTextPayload("/" + second).build();
  }

  /** Keeps of each line its indentation and its path. */
  private static List<String> outline(LogEntry... entries) {
    return Transcript.of(List.of(entries))
        .lines()
        .map(line -> line.replaceAll("^( *)[^/]*(/\\w+).*", "$1$2"))
        .toList();
  }

  @Test
  void entryBeforeItsRequestsTimestamp_isNotNested() {
    assertThat(outline(child(1), request("/a", 2, 5), child(2), child(6)))
        .containsExactly("/1", "/a", "    /2", "    /6");
  }

  @Test
  void ofSeveralRequestsInATrace_anEntryThatBothMayHaveIsUnderNeither() {
    assertThat(
            outline(request("/outer", 1, 9), request("/inner", 3, 5), child(2), child(4), child(7)))
        .containsExactly("/outer", "    /2", "    /7", "/inner", "/4");
  }
}
