package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.internal.value.StackText;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class StackTraceCutTest {
  @RegisterExtension final Recorder recorder = new Recorder();

  private static Throwable chain(int causes, int frames) {
    Throwable error = null;
    for (int n = 0; n < causes; n++) {
      StackTraceElement[] stack = new StackTraceElement[frames];
      for (int i = 0; i < frames; i++) {
        stack[i] =
            new StackTraceElement(
                "com.example.Step" + n + "x".repeat(80), "run" + i, "Step.java", i);
      }
      error = new IllegalStateException("step " + n + ".", error);
      error.setStackTrace(stack);
    }
    return error;
  }

  @ParameterizedTest
  @CsvSource({"3,1024,33554432", "200,1024,33554432", "12,100,16384"})
  void cut_keepsEachCause_andTheRootsFirstFrames(int causes, int frames, long queueBytes) {
    recorder
        .logger(b -> b.maxQueuedBytes(queueBytes))
        .atError()
        .cause(chain(causes, frames))
        .field("large", "y".repeat(300_000))
        .log("failed");

    EntryView entry = recorder.only();
    String stack = (String) entry.fields().get("stack_trace");
    assertThat(stack.lines().filter(line -> line.startsWith("Caused by: "))).hasSize(causes - 1);
    assertThat(stack.substring(stack.indexOf("step 0."))).contains(".run0(", ".run3(");
    assertThat(entry.labels()).containsKey("sluice_truncated");
  }

  @Test
  void cutOfLineEndsAlone_isMarkedToo() {
    assertThat(StackText.clip("a\r\n\tat b\r" + "\n".repeat(300), 256))
        .isEqualTo("a\r\n\tat b\r\n…[truncated]");
  }

  @Test
  void messageThatThrows_costsNoCause() {
    Exception broken =
        new Exception(null, new IllegalStateException("root")) {
          @Override
          public String getMessage() {
            throw new UnsupportedOperationException();
          }
        };

    recorder.logger().atError().cause(new Exception("top", broken)).log("failed");

    assertThat((String) recorder.only().fields().get("stack_trace"))
        .containsSubsequence("top", "[unreadable: ", "root");
  }

  @Test
  void textPayload_isCutTheSameWay() {
    recorder.logger().atError().textPayload().cause(chain(4, 1024)).log("m".repeat(100_000));

    assertThat(recorder.only().message()).startsWith("mmm").contains("step 3.", "step 0.\n\tat ");
  }

  @Test
  void longMessage_isCut_andSaysSo() {
    recorder.logger().atError().cause(new Exception("m".repeat(20_000))).log("failed");

    EntryView entry = recorder.only();
    assertThat((String) entry.fields().get("stack_trace")).contains("m…[truncated]\n\tat ");
    assertThat(entry.labels()).containsKey("sluice_truncated");
  }

  @Test
  void reactorsTraceback_arrivesWhole() {
    Mono<Object> failing = Mono.error(new IllegalStateException());
    for (int i = 0; i < 300; i++) {
      failing = failing.checkpoint("stage " + i + " " + "x".repeat(100));
    }
    ReactiveLogger log = recorder.logger();

    failing.subscribe(null, error -> log.atError().cause(error).log("failed"));

    EntryView entry = recorder.only();
    assertThat((String) entry.fields().get("stack_trace"))
        .contains("stage 0 ", "stage 299 ")
        .doesNotContain("truncated");
    assertThat(entry.labels()).isEmpty();
  }

  @Test
  void textThatOnlyEndsInTheMark_isNotLabelledAsCut() {
    String quoted = "x".repeat(2000) + "…[truncated]";

    recorder
        .logger()
        .atError()
        .cause(new IllegalStateException(quoted))
        .field("text", quoted)
        .field("list", List.of("…[truncated]"))
        .label("label", quoted)
        .httpRequest(HttpRequestInfo.builder().url(quoted).build())
        .log(quoted);

    assertThat(recorder.only().labels()).containsOnlyKeys("label");
  }

  @Test
  void requestThatIsCut_isLabelled() {
    recorder
        .logger()
        .atInfo()
        .httpRequest(HttpRequestInfo.builder().userAgent("é".repeat(2000)).build())
        .log("m");

    assertThat(recorder.only().labels()).containsKey("sluice_truncated");
  }
}
