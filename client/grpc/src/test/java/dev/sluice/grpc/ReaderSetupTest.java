package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Cloud.TLS;
import static dev.sluice.grpc.Cloud.TOKEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.NoBlocking;
import io.grpc.Status;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class ReaderSetupTest {
  @RegisterExtension final Cloud cloud = new Cloud();
  private final GoogleStub google = cloud.google;
  private final List<LogReader> readers = new ArrayList<>();

  private LogReader reader(String variables, UnaryOperator<CloudLogging.Builder> settings) {
    CloudLogging.Builder api =
        CloudLogging.builder()
            .endpoint(cloud.emulator.endpoint())
            .trustedCertificates(TLS.certificate());
    LogReader reader =
        LogReader.builder()
            .environment(cloud.environment(variables))
            .api(settings.apply(api).build())
            .build();
    readers.add(reader);
    return reader;
  }

  private static List<LogEntry> all(Flux<LogEntry> entries) {
    return entries.collectList().subscribeOn(Schedulers.parallel()).block(PATIENCE);
  }

  private List<String> header(String name) {
    return cloud.emulator.reads().stream().map(read -> read.headers().get(name)).toList();
  }

  private List<String> parents() {
    return ((ListLogEntriesRequest) cloud.emulator.reads().get(0).request()).getResourceNamesList();
  }

  @AfterEach
  void closeReaders() {
    readers.forEach(LogReader::close);
  }

  @Test
  void keyFile_givesProjectQuotaAndAReadOnlyToken_withoutTheMetadataServer() throws IOException {
    all(reader("GOOGLE_APPLICATION_CREDENTIALS=" + google.writeKey(Map.of()), b -> b).list(""));

    assertThat(parents()).containsExactly("projects/key-project");
    assertThat(header("authorization")).containsExactly("Bearer token-1");
    assertThat(header("x-goog-user-project")).containsExactly("key-quota");
    assertThat(new ObjectMapper().readTree(google.claims()).get("scope").asText())
        .isEqualTo("https://www.googleapis.com/auth/logging.read");
    assertThat(google.metadataRequests).isEmpty();
  }

  @Test
  void attachedAccount_readsWhatItsClientWrote() {
    google.metadata.put("project/project-id", "found");
    google.metadata.put(GoogleStub.TOKEN_PATH, GoogleStub.tokenJson("attached"));
    LogEntry written = cloud.delivered(cloud.client("", b -> b));

    assertThat(all(reader("", b -> b).list(""))).containsExactly(written);
    assertThat(header("authorization")).containsExactly("Bearer attached");
  }

  @Test
  void refusedToken_isReplacedOnce() throws IOException {
    LogReader reader =
        reader("GOOGLE_APPLICATION_CREDENTIALS=" + google.writeKey(Map.of()), b -> b);
    cloud.emulator.replyToReads(Reply.fail(Status.UNAUTHENTICATED));

    assertThatThrownBy(() -> all(reader.list(""))).hasMessageContaining("UNAUTHENTICATED");
    assertThat(header("authorization")).containsExactly("Bearer token-1", "Bearer token-2");
  }

  @Test
  void failedSetup_namesTheCure_andIsTriedAgain() throws IOException {
    LogReader reader = reader("", b -> b.credentialsFile(google.folder.resolve("key.json")));
    assertThatThrownBy(() -> all(reader.list("")))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("key.json", "does not exist");

    google.writeKey(Map.of());

    assertThat(all(reader.list(""))).isEmpty();
  }

  @Test
  void project_isNeededOnlyWithoutParents() {
    LogReader reader = reader("", b -> b.credentials(TOKEN));

    assertThatThrownBy(() -> all(reader.list(""))).hasMessageContaining("Set GOOGLE_CLOUD_PROJECT");
    all(reader.list("", options -> options.parents("folders/42")));

    assertThat(parents()).containsExactly("folders/42");
  }

  @Test
  void wrongVariable_failsTheBuild() {
    assertThatThrownBy(() -> reader("LOG_PARENT=42", b -> b))
        .hasMessageContaining("LOG_PARENT must");
  }

  @Test
  void close_endsTheReadersThreads() throws IOException {
    LogReader reader =
        reader("GOOGLE_APPLICATION_CREDENTIALS=" + google.writeKey(Map.of()), b -> b);
    all(reader.list(""));
    assertThat(readerThreads()).isNotEmpty();

    reader.close();

    await().until(() -> readerThreads().isEmpty());
  }

  private static List<String> readerThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.matches("sluice-.*-reader"))
        .toList();
  }

  /** Delivers an entry. With an argument, it then tries to build a reader. */
  public static final class Application {
    public static void main(String[] arguments) {
      try (LogClient client = LogClient.fromEnvironment("orders")) {
        client.logger("t").atInfo().deliver("hello").block();
      }
      try {
        if (arguments.length > 0) {
          LogReader.fromEnvironment().close();
        }
      } catch (IllegalStateException refusal) {
        System.out.println(refusal.getMessage());
      }
    }
  }

  @Test
  @Tag("slow")
  void clientThatOnlyWrites_loadsNoneOfTheReadersClasses(@TempDir Path folder) throws Exception {
    Path loaded = folder.resolve("classes.txt");
    try (Backend backend = new Backend();
        ChildJvm child =
            ChildJvm.start(
                List.of("-Xlog:class+load:file=\"" + loaded + "\""),
                Application.class,
                backend.emulator.environment())) {
      assertThat(child.awaitExit(PATIENCE)).as(child.errors()).isZero();
    }

    assertThat(Files.readAllLines(loaded))
        .anyMatch(line -> line.contains(" dev.sluice.grpc.internal.wire.RequestEncoder "))
        .filteredOn(
            line ->
                line.matches(
                    ".* (dev.sluice.grpc.(LogReader|internal.read)|com.google.logging|io.grpc.protobuf).*"))
        .isEmpty();
  }

  @Test
  @Tag("slow")
  void withoutTheGeneratedClasses_writingWorks_andAReaderSaysWhyItCannot() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> !jar.contains("proto-google-common-protos"))
            .collect(Collectors.joining(File.pathSeparator));
    try (Backend backend = new Backend();
        ChildJvm child =
            ChildJvm.start(
                List.of("-cp", classPath, Application.class.getName(), "read"),
                backend.emulator.environment())) {
      assertThat(child.readLine()).contains("LogReader needs", "libraries-bom");
      assertThat(backend.messages()).containsExactly("hello");
    }
  }
}
