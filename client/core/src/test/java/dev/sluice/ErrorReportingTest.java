package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Mono;

class ErrorReportingTest {
  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void cause_isOneEntryWithWhatPrintStackTracePrints() {
    Exception error = new IllegalStateException(null, new IOException("disk\nfull"));
    error.addSuppressed(new TimeoutException());
    StringWriter printed = new StringWriter();
    error.printStackTrace(new PrintWriter(printed));
    HttpRequestInfo request =
        HttpRequestInfo.builder().method("GET").url("/a").referer("/b").status(500).build();

    recorder
        .logger(b -> b.service("shop", "1.2"))
        .atError()
        .httpRequest(request)
        .log("failed for {}", 7, error);

    EntryView entry = recorder.only();
    assertThat(entry.message()).isEqualTo("failed for 7");
    assertThat(entry.fields())
        .isEqualTo(
            Map.of(
                "stack_trace", printed.toString(),
                "serviceContext", Map.of("service", "shop", "version", "1.2"),
                "context",
                    Map.of(
                        "httpRequest",
                        Map.of(
                            "method",
                            "GET",
                            "url",
                            "/a",
                            "referrer",
                            "/b",
                            "responseStatusCode",
                            500L))));
  }

  @Test
  void service_isThePlatformsNameForIt() {
    recorder
        .logger(b -> b.environment(Map.of("K_SERVICE", "shop", "K_REVISION", "shop-7")))
        .atError()
        .cause(new Exception())
        .log("failed");

    assertThat(recorder.only().fields())
        .containsEntry("serviceContext", Map.of("service", "shop", "version", "shop-7"));
  }

  @Test
  void stackTrace_lacksOurFrames() {
    ReactiveLogger log = recorder.logger();
    Mono<Exception> inOperator =
        Mono.fromSupplier(() -> new Exception("inside")).transform(log.onCancel("never"));
    Exception error = log.time("block", () -> inOperator.block());
    recorder.only();

    log.atError().cause(error).log("failed");

    assertThat(error.getStackTrace())
        .anyMatch(frame -> frame.getClassName().contains("sluice.internal"));
    assertThat((String) recorder.only().fields().get("stack_trace"))
        .contains("ErrorReportingTest")
        .doesNotContain("sluice.internal", "ReactiveLogger");
  }

  @Test
  void exceptionWhoseMessageThrows_keepsItsFrames() {
    Exception error =
        new Exception() {
          @Override
          public String getMessage() {
            throw new IllegalStateException();
          }
        };

    recorder.logger().atError().cause(error).log("failed");

    assertThat((String) recorder.only().fields().get("stack_trace"))
        .contains("unreadable", "\tat dev.sluice.ErrorReportingTest");
  }

  @Test
  void errorWithoutCause_isReportedByItsLine_ifAsked() {
    ReactiveLogger log = recorder.logger(b -> b.reportErrorsWithoutCause(true));

    log.atWarning().log("no event");
    assertThat(recorder.only().fields()).isEmpty();
    log.atError().log("event");

    Map<String, Object> fields = recorder.only().fields();
    assertThat((String) fields.get("@type")).endsWith("v1beta1.ReportedErrorEvent");
    assertThat(fields.get("context").toString())
        .contains(
            "reportLocation",
            "filePath=ErrorReportingTest.java",
            "functionName=dev.sluice.ErrorReportingTest.errorWithoutCause");
  }

  private static Exception frameless() {
    Exception error = new TimeoutException("no answer");
    error.setStackTrace(new StackTraceElement[0]);
    return error;
  }

  @Test
  void causeWithoutFrames_isReportedAtTheCallingLine() {
    recorder.logger().atError().cause(frameless()).log("lookup failed");

    Map<String, Object> fields = recorder.only().fields();
    assertThat((String) fields.get("@type")).endsWith(".ReportedErrorEvent");
    assertThat((String) fields.get("stack_trace")).contains("TimeoutException: no answer");
    assertThat(fields.get("context"))
        .extracting("reportLocation")
        .extracting("functionName")
        .isEqualTo(getClass().getName() + ".causeWithoutFrames_isReportedAtTheCallingLine");
  }

  @Test
  void causeWithoutFrames_inAnOperator_isReportedUnderItsClass() {
    Mono.error(frameless())
        .transform(recorder.logger().onError("lookup failed"))
        .onErrorComplete()
        .block();

    assertThat(recorder.only().fields().get("context"))
        .isEqualTo(
            Map.of("reportLocation", Map.of("functionName", TimeoutException.class.getName())));
  }

  @Test
  void usersFields_giveWayToTheErrors() {
    recorder
        .logger()
        .atError()
        .cause(new Exception())
        .field("stack_trace", "mine")
        .field("serviceContext", 1)
        .field("context", 2)
        .log("failed");

    assertThat(recorder.only().fields())
        .containsEntry("stack_trace_", "mine")
        .containsEntry("serviceContext_", 1L)
        .containsEntry("context", 2L)
        .containsKeys("stack_trace", "serviceContext");
  }

  @Test
  void enhancer_seesAndChangesTheErrorsFields() {
    recorder
        .logger(
            b ->
                b.enhancer(
                    entry -> {
                      entry.putField(
                          "firstLine",
                          ((String) entry.fields().get("stack_trace")).lines().findFirst());
                      entry.removeField("stack_trace");
                      return true;
                    }))
        .atError()
        .cause(new Exception("inside"))
        .log("failed");

    assertThat(recorder.only().fields())
        .containsOnlyKeys("firstLine", "serviceContext")
        .containsEntry("firstLine", "java.lang.Exception: inside");
  }

  @Test
  void redaction_reachesTheCauseAndTheRequest() {
    recorder
        .logger(b -> b.redaction(Redaction.none().patterns(Sensitive.EMAIL)))
        .atError()
        .httpRequest(HttpRequestInfo.builder().url("/users/ann@example.com").build())
        .cause(new Exception("top", new IOException("for bo@example.com")))
        .log("failed");

    assertThat(recorder.only().fields().toString())
        .contains("IOException: for REDACTED", "url=/users/REDACTED")
        .doesNotContain("example.com");
  }

  @Test
  void hiddenKey_appliesToTheErrorsFields() {
    recorder
        .logger(b -> b.redaction(Redaction.none().keys("stackTrace")))
        .atError()
        .cause(new Exception())
        .log("failed");

    assertThat(recorder.only().fields()).containsEntry("stack_trace", "REDACTED");
  }
}
