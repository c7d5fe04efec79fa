package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.rpc.ErrorInfo;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import io.grpc.Status;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoctorTest {
  @AutoClose private final LoggingEmulator emulator = LoggingEmulator.start();

  private Run doctor(String... variables) {
    return Run.of(Run.with(emulator.environment(), variables), "doctor", "--wait", "200ms");
  }

  private static void assertFails(Run run, String step, String... texts) {
    assertThat(run.steps()).as(run.out()).endsWith("FAIL " + step);
    assertThat(run.out()).contains(texts).endsWith("It does not work.\n");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void workingSetup_passesEachStepInOrder_withOneEntry() {
    Run run =
        doctor(
            "LOG_NAME=a/b",
            "LOG_LEVEL=ERROR",
            "LOG_FLUSHFREQUENCY=10m",
            "LOG_RESOURCE_TYPE=generic_task");

    assertThat(run.steps())
        .as(run.out())
        .containsExactly(
            "ok settings",
            "ok libraries",
            "ok credentials",
            "ok project",
            "ok resource",
            "ok connection",
            "ok write",
            "ok read");
    assertThat(run.out())
        .contains("LOG_LEVEL=ERROR", "demo, from GOOGLE_CLOUD_PROJECT", emulator.endpoint())
        .containsPattern("Reactor \\d.*gRPC \\d.*protobuf-java \\d");
    assertThat(run.status()).isZero();
    assertThat(emulator.calls()).hasSize(1);
    assertThat(emulator.entries("logName=\"projects/demo/logs/a%2Fb\" resource.type=generic_task"))
        .singleElement()
        .satisfies(entry -> assertThat(run.out()).contains(entry.getInsertId()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PERMISSION_DENIED | SERVICE_DISABLED                | projects/1234 | gcloud services enable logging.googleapis.com --project=1234
          PERMISSION_DENIED | SERVICE_DISABLED                | projects/;rm  | gcloud services enable logging.googleapis.com --project=demo
          PERMISSION_DENIED | IAM_PERMISSION_DENIED           | ''            | gcloud projects add-iam-policy-binding demo --member=serviceAccount:EMAIL --role=roles/logging.logWriter
          PERMISSION_DENIED | ACCESS_TOKEN_SCOPE_INSUFFICIENT | ''            | --scopes=cloud-platform
          PERMISSION_DENIED | USER_PROJECT_DENIED             | projects/bill | add-iam-policy-binding bill --member=serviceAccount:EMAIL --role=roles/serviceusage.serviceUsageConsumer
          PERMISSION_DENIED | CONSUMER_INVALID                | projects/demo | export GOOGLE_CLOUD_PROJECT=
          """)
  void refusedWrite_isCuredByItsReason(
      Status.Code code, String reason, String consumer, String command) {
    emulator.reply(
        Reply.fail(
            code.toStatus().withDescription("No."),
            ErrorInfo.newBuilder().setReason(reason).putMetadata("consumer", consumer).build()));

    Run run = doctor();

    assertFails(run, "write", "Writing to " + emulator.endpoint(), reason, command);
    assertThat(run.out().contains("logWriter")).isEqualTo(command.contains("logWriter"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NOT_FOUND          | No such project                                     | export GOOGLE_CLOUD_PROJECT=
          PERMISSION_DENIED  | Cloud Logging API has not been used in project 1    | gcloud services enable
          PERMISSION_DENIED  | Request had insufficient authentication scopes.     | --scopes=
          PERMISSION_DENIED  | Grant a role with the serviceusage.services.use one | serviceUsageConsumer
          UNAUTHENTICATED    | Expired                                             | application-default login
          RESOURCE_EXHAUSTED | Too much                                            | quotas
          """)
  void refusedWrite_withoutAReason_isCuredByItsStatusAndWords(
      Status.Code code, String words, String command) {
    emulator.reply(Reply.fail(code.toStatus().withDescription(words)));

    assertFails(doctor(), "write", code.name(), words, command);
  }

  @Test
  void refusedEntry_inAFolder_getsTheFoldersCommand_andCannotSteerTheTerminal() {
    emulator.refuse(entry -> true, Status.PERMISSION_DENIED.withDescription("a\nok \u001b[2J"));

    assertFails(
        doctor("LOG_PARENT=folders/42"),
        "write",
        "a\\nok \\u001b[2J",
        "gcloud resource-manager folders add-iam-policy-binding 42");
  }

  @Test
  void refusedRead_isWrittenNotVerified_andNoFailure() {
    emulator.replyToReads(
        Reply.fail(
            Status.PERMISSION_DENIED.withDescription("Permission denied for all log views")));

    Run run = doctor();

    assertThat(run.steps()).endsWith("ok write", "WARN read");
    assertThat(run.out()).contains("written, not verified", "--role=roles/logging.viewer");
    assertThat(run.status()).isZero();
  }

  @Test
  void excludedEntry_failsTheRead() {
    emulator.exclude("severity<WARNING");

    assertFails(
        doctor(),
        "read",
        emulator.endpoint(),
        "gcloud logging sinks update _Default --no-disabled --project=demo",
        "--remove-exclusions=");
  }

  @Test
  void projectNumber_staysOutOfTheCommandsForSinks() {
    emulator.exclude("");

    Run run = doctor("GOOGLE_CLOUD_PROJECT=1234");

    assertFails(run, "read", "gcloud projects describe 1234", "_Default --project=PROJECT_ID");
    assertThat(run.out()).doesNotContain("--project=1234");
  }

  @Test
  void hiccups_areNoFailure() {
    emulator.replyNext(Reply.fail(Status.UNAVAILABLE));
    emulator.replyToNextReads(Reply.fail(Status.UNAVAILABLE));

    assertThat(doctor().steps()).endsWith("ok write", "ok read");
  }

  @Test
  void missingProject_failsBeforeAnyCall() {
    assertFails(doctor("GOOGLE_CLOUD_PROJECT="), "project", "export GOOGLE_CLOUD_PROJECT=");
    assertThat(emulator.calls()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"LOG_LEVEL,loud", "LOG_DESTINATION,stackdrivr", "LOGGING_EMULATOR_HOST,http://a"})
  void wrongVariable_failsTheSettings(String name, String value) {
    assertFails(doctor(name + "=" + value), "settings", value, "unset " + name);
  }

  @Test
  void applicationsSpoolAndFiles_areLeftAlone(@TempDir Path folder) {
    Run run =
        doctor(
            "LOG_DESTINATION=" + folder.resolve("app.log"),
            "LOG_SPOOL_DIR=" + folder.resolve("spool"),
            "LOG_SPOOL_BYTES=16MiB");

    assertThat(run.steps()).contains("WARN settings").endsWith("ok read");
    assertThat(run.out()).contains("export LOG_DESTINATION=stackdriver");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void closedPort_failsTheConnection() {
    emulator.stop();

    assertFails(doctor(), "connection", emulator.endpoint(), "refused", "java -jar emulator.jar");
  }

  @Test
  void endpointThatSaysNothing_failsTheConnection() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"))) {
      String endpoint = "127.0.0.1:" + silent.getLocalPort();

      assertFails(
          doctor("LOGGING_EMULATOR_HOST=" + endpoint), "connection", endpoint, "did not answer");
    }
  }
}
