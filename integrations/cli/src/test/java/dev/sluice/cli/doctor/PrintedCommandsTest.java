package dev.sluice.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.client.http.HttpHeaders;
import com.google.api.client.http.HttpResponseException;
import com.google.auth.Credentials;
import com.google.auth.oauth2.IdentityPoolCredentials;
import com.google.auth.oauth2.ImpersonatedCredentials;
import com.google.auth.oauth2.UserCredentials;
import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import dev.sluice.internal.config.Endpoint;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Collects the doctor's gcloud commands in a file, which {@code .ci/gcloud} gives to gcloud. */
class PrintedCommandsTest {
  private static final Pattern COMMAND_IN_SOURCE = Pattern.compile("\"gcloud( [a-z][a-z-]*)+");
  private static final UserCredentials USER =
      UserCredentials.newBuilder()
          .setClientId("a")
          .setClientSecret("b")
          .setRefreshToken("c")
          .build();

  private final SortedSet<String> commands = new TreeSet<>();

  @Test
  void everyGcloudCommandInTheSource_isCollected() throws IOException {
    Account service = new Account(null, "logger@demo.iam.gserviceaccount.com", null);
    for (String parent :
        List.of(
            "projects/demo",
            "projects/1234",
            "projects/example.com:demo",
            "folders/42",
            "organizations/42",
            "billingAccounts/0A0A0A-0A0A0A-0A0A0A")) {
      collectRefusals(parent, service);
    }
    collectRefusals("projects/demo", new Account(USER, "me@example.com", null));
    for (String pool :
        List.of(
            "projects/1234/locations/global/workloadIdentityPools/pool",
            "locations/global/workforcePools/my-pool")) {
      collectRefusals("projects/demo", new Account(federated(pool), null, null));
      collectTokenRefusals(federated(pool));
    }
    collectTokenRefusals(
        ImpersonatedCredentials.create(USER, service.address(), List.of(), List.of(), 60));
    commands.add(Cure.SET_PROJECT.advice().split("\"")[1]);
    commands.removeIf(command -> !command.startsWith("gcloud "));
    Files.write(Path.of("target", "gcloud-commands.txt"), commands);

    assertThat(commandsInSource())
        .hasSizeGreaterThan(10)
        .allSatisfy(start -> assertThat(commands).anyMatch(command -> command.startsWith(start)));
    assertThat(commands).noneMatch(command -> command.matches("gcloud (alpha|beta) .*"));
  }

  private void collectRefusals(String parent, Account account) {
    Refusals refusals = new Refusals(Endpoint.parse("endpoint", "127.0.0.1:9"), parent, account);
    List<StatusRuntimeException> answers = new ArrayList<>();
    for (Status.Code code : Status.Code.values()) {
      answers.add(code.toStatus().asRuntimeException());
    }
    for (String reason :
        List.of(Reason.SERVICE_DISABLED, Reason.SCOPE_INSUFFICIENT, Reason.USER_PROJECT_DENIED)) {
      answers.add(
          StatusProto.toStatusRuntimeException(
              com.google.rpc.Status.newBuilder()
                  .setCode(Status.Code.PERMISSION_DENIED.value())
                  .addDetails(Any.pack(ErrorInfo.newBuilder().setReason(reason).build()))
                  .build()));
    }
    answers.forEach(answer -> collect(refusals.ofWrite(answer)));
    answers.forEach(answer -> collect(refusals.ofRead(answer)));
    collect(refusals.ofMissingEntry(Duration.ZERO));
  }

  private void collectTokenRefusals(Credentials credentials) {
    TokenRefusals refusals = new TokenRefusals("", credentials);
    collect(refusals.of(new IOException("Error code invalid_grant")));
    collect(refusals.of(new IOException("No token from Compute Engine metadata")));
    for (String body : List.of("", Reason.SERVICE_DISABLED)) {
      HttpResponseException answer =
          new HttpResponseException.Builder(403, "", new HttpHeaders()).setContent(body).build();
      collect(refusals.of(new IOException("Error requesting access token", answer)));
    }
  }

  private void collect(Failure failure) {
    failure.cures().forEach(cure -> commands.add(cure.command()));
  }

  private static Credentials federated(String pool) {
    return IdentityPoolCredentials.newBuilder()
        .setAudience("//iam.googleapis.com/" + pool + "/providers/provider")
        .setSubjectTokenType("urn:ietf:params:oauth:token-type:jwt")
        .setSubjectTokenSupplier(context -> "made-up")
        .setTokenUrl("https://127.0.0.1:9/token")
        .setServiceAccountImpersonationUrl(
            "https://127.0.0.1:9/logger@demo.iam.gserviceaccount.com:generateAccessToken")
        .build();
  }

  private static List<String> commandsInSource() throws IOException {
    List<String> starts = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        COMMAND_IN_SOURCE
            .matcher(Files.readString(file))
            .results()
            .map(MatchResult::group)
            .forEach(quoted -> starts.add(quoted.substring(1)));
      }
    }
    return starts;
  }
}
