package dev.sluice.grpc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import io.grpc.Status;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Real processes and real files: kills, limits, locks and full disks. */
@Tag("slow")
class SpoolProcessTest {
  private static final Reply DOWN = Reply.fail(Status.UNAVAILABLE);

  @RegisterExtension final Backend backend = new Backend();
  @TempDir Path folder;
  private Path directory;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void pointAtTheEmulator() {
    directory = folder.resolve("spool");
    environment.putAll(backend.emulator.environment());
    environment.put("LOG_SPOOL_DIR", directory.toString());
    environment.put("LOG_REPLAY_BYTES_PER_SECOND", "1GiB");
    backend.emulator.reply(DOWN);
  }

  private ChildJvm start() {
    return startAfter("true");
  }

  /** Runs a shell command in the process that then becomes the service. */
  private ChildJvm startAfter(String command, String... launcher) {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")));
    List<String> shell = new ArrayList<>(List.of(launcher));
    shell.addAll(List.of("/bin/sh", "-c", command + " && exec \"$@\"", "sh"));
    return ChildJvm.startThrough(
        shell,
        List.of("-Xmx64m", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"),
        SpoolingService.class,
        environment);
  }

  private void killAfter(String... commands) throws InterruptedException {
    try (ChildJvm service = start()) {
      for (String command : commands) {
        service.ask(command);
      }
    }
  }

  /** Replays in this JVM, and returns the counts. */
  private LogStats replay() {
    backend.emulator.reply(Reply.normally());
    return backend.client(b -> b.environment(environment)).shutdown(Backend.PATIENCE).block();
  }

  private List<Path> segments() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.filter(file -> file.toString().endsWith(".spool")).sorted().toList();
    }
  }

  /** Returns a pipe in a segment's place. The writing thread hangs in it until it has a reader. */
  private Path hangTheDisk(ChildJvm service) throws IOException, InterruptedException {
    backend.emulator.reply(Reply.hang());
    service.ask("error first");
    service.ask("spooled");
    Path pipe = segments().get(0);
    Files.delete(pipe);
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    backend.emulator.reply(Reply.normally());
    service.ask("flush"); // The record is now to be marked in its file.
    return pipe;
  }

  private static List<String> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(Integer::toString).toList();
  }

  @Test
  void outageLargerThanTheHeap_andAKill_loseNothing() throws Exception {
    // So much writing may stall a busy disk, and entries then depend on their retry time.
    environment.put("RETRY_TIME", "PT1M");
    try (ChildJvm service = start()) {
      service.ask("log 0 150000");
      assertThat(service.ask("spooled"))
          .as(service::errors)
          .endsWith("dropped=0 failed=0 pending=150000 spooled=150000 recovered=0");
    }
    backend.emulator.reply(Reply.normally());

    try (ChildJvm service = start()) {
      assertThat(service.ask("flush")).startsWith("offered=150000 delivered=150000");
    }
    assertThat(backend.messages()).isEqualTo(numbers(0, 150_000));
  }

  @Test
  void errorBeforeAKill_arrives_thoughItsIntervalHadNotEnded() throws Exception {
    environment.put("LOG_FLUSHFREQUENCY", "1h");
    killAfter("log 0 3", "error fatal", "spooled");

    replay();

    assertThat(backend.messages()).containsExactly("0", "1", "2", "fatal");
  }

  @Test
  void entriesThatWereStoredButNotAcknowledged_areTheSameEntriesAfterAKill() throws Exception {
    backend.emulator.reply(Reply.after(Backend.NEVER));
    try (ChildJvm service = start()) {
      service.ask("error once");
      service.ask("spooled");
      backend.emulator.awaitEntries(1, Backend.PATIENCE);
    }

    assertThat(replay().delivered()).isEqualTo(1);

    assertThat(backend.messages()).containsExactly("once");
    assertThat(backend.emulator.duplicates()).isEqualTo(1);
  }

  @Test
  void exitWithoutAClose_sendsAll_andLeavesNothingToRepeat() throws Exception {
    backend.emulator.reply(Reply.normally());
    try (ChildJvm service = start()) {
      service.ask("log 0 100");
      service.terminate();
      service.awaitExit(Backend.PATIENCE);
    }

    assertThat(replay().recovered()).isZero();
    assertThat(backend.messages()).hasSize(100);
  }

  @Test
  void tornTail_flippedLength_andForeignFiles_costOnlyTheirOwnRecords() throws Exception {
    killAfter(
        "error a", "spooled", "error b", "spooled", "error c", "spooled", "error d", "spooled");
    Path file = segments().get(0);
    byte[] bytes = Files.readAllBytes(file);
    int second = 12 + 45 + ByteBuffer.wrap(bytes).getInt(12 + 16);
    bytes[second + 16] = 0x7F;
    Files.write(file, Arrays.copyOf(bytes, bytes.length - 5));
    Files.write(directory.resolve("0000000000000007.spool"), new byte[0]);
    Files.write(directory.resolve("0000000000000008.spool"), new byte[100_000]);
    Files.writeString(directory.resolve("0000000000000009.spool"), "Not a segment at all");
    Path notes = Files.writeString(directory.resolve("notes.txt"), "mine");
    Path later =
        Files.writeString(directory.resolve("0000000000000010.spool"), "SLUICESP\0\0\0\2future");
    backend.emulator.reply(Reply.normally());

    try (ChildJvm service = start()) {
      assertThat(service.ask("flush"))
          .startsWith("offered=4 delivered=2 dropped=0 failed=2 pending=0");
      service.ask("close");
      await()
          .untilAsserted(
              () ->
                  assertThat(service.errors())
                      .contains(
                          "7.spool is empty",
                          "has 100000 damaged bytes",
                          "9.spool has 20 damaged",
                          "notes.txt",
                          "version 2",
                          "Lost 2 log entries"));
    }
    assertThat(backend.messages()).containsExactly("a", "c");
    assertThat(segments()).containsExactly(later);
    assertThat(notes).hasContent("mine");
  }

  @Test
  void killsDuringAReplay_leaveTheRest_whateverWasDeleted() throws Exception {
    environment.put("LOG_SPOOL_BYTES", "16MiB");
    killAfter("log 0 30000", "spooled");
    for (int calls = 1; calls < 3; calls++) {
      int before = backend.emulator.calls().size();
      backend.emulator.reply(Reply.hang());
      backend.emulator.replyNext(Reply.hang(), Reply.normally(), Reply.normally());
      try (ChildJvm service = start()) {
        await().atMost(Backend.PATIENCE).until(() -> backend.emulator.calls().size() >= before + 6);
        assertThat(service.errors()).isEmpty();
      }
    }

    assertThat(replay().recovered()).isBetween(1L, 29_999L);
    assertThat(backend.messages()).isEqualTo(numbers(0, 30_000));
  }

  @Test
  void writeThatFailsWithinARecord_isRepeated_andLaterRecordsSurvive() throws Exception {
    backend.emulator.reply(Reply.hang());
    try (ChildJvm service = startAfter("ulimit -f 100")) {
      for (int first = 0; first < 400; first += 50) {
        service.ask("log " + first + " 50");
        service.ask("spooled");
      }
      assertThat(service.errors())
          .containsOnlyOnce("File too large")
          .containsOnlyOnce("works again");
    }

    assertThat(replay().failed()).isZero();
    assertThat(backend.messages()).isEqualTo(numbers(0, 400));
  }

  @Test
  void fullDisk_fallsBackToMemory_drains_andIsUsedAgain() throws Exception {
    Files.createDirectory(directory);
    String mount = "mount -t tmpfs -o size=512k tmpfs \"$LOG_SPOOL_DIR\"";
    assumeTrue(
        new ProcessBuilder("sh", "-c", "unshare -rm mount -t tmpfs tmpfs " + directory)
                .start()
                .waitFor()
            == 0,
        "It needs a mount namespace");
    environment.put("PATH", System.getenv("PATH"));
    try (ChildJvm service = startAfter(mount, "unshare", "-rm")) {
      service.ask("log 0 1000");
      service.ask("spooled");
      backend.emulator.reply(Reply.hang());
      service.ask("log 1000 1000");
      await()
          .atMost(Backend.PATIENCE)
          .until(() -> service.errors().contains("No space left on device"));

      backend.emulator.reply(Reply.normally());
      assertThat(service.ask("flush")).contains("pending=0");
      backend.emulator.reply(Reply.hang());
      service.ask("log 2000 1000");

      assertThat(service.ask("spooled")).contains("pending=1000 spooled=1000");
      assertThat(service.errors()).containsOnlyOnce("No space left on device");
    }
    assertThat(backend.messages()).isEqualTo(numbers(0, 2000));
  }

  @Test
  void hungDisk_stopsNeitherCallersNorDelivery_andIsUsedAgain() throws Exception {
    try (ChildJvm service = start()) {
      Path pipe = hangTheDisk(service);

      service.ask("log 0 50000");
      assertThat(service.ask("flush")).startsWith("offered=50001 delivered=50001");
      await()
          .atMost(Backend.PATIENCE)
          .until(
              () -> {
                service.ask("error meanwhile");
                return service.errors().contains("a write has not returned");
              });
      assertThat(service.ask("flush")).contains("dropped=0 failed=0 pending=0");

      try (var reader = new RandomAccessFile(pipe.toFile(), "rw")) {
        Files.delete(pipe);
        backend.emulator.reply(Reply.hang());
        service.ask("log 50000 10");
        assertThat(service.ask("spooled")).contains("pending=10 spooled=10");
      }
      await().atMost(Backend.PATIENCE).until(() -> service.errors().contains("works again"));
      assertThat(service.errors()).containsOnlyOnce("cannot be used");
    }

    assertThat(replay().recovered()).isEqualTo(10);
  }

  @Test
  void hungDisk_letsTheJvmExit_withAllSent() throws Exception {
    try (ChildJvm service = start()) {
      hangTheDisk(service);
      service.ask("log 0 100");

      service.terminate();
      service.awaitExit(Backend.PATIENCE);
    }

    assertThat(backend.messages()).hasSize(101);
  }

  @Test
  void crashAfterCrash_keepsTheBound_andTheNewestEntries() throws Exception {
    int crashes = Integer.getInteger("crashes", 4);
    environment.put("LOG_SPOOL_BYTES", "256KiB");
    for (int run = 0; run < crashes; run++) {
      killAfter("log " + 400 * run + " 400", "error last", "spooled");
      assertThat(segments().stream().mapToLong(file -> file.toFile().length()).sum())
          .isLessThanOrEqualTo(256 << 10);
    }

    replay();

    assertThat(backend.messages())
        .containsAll(numbers(400 * (crashes - 1), 400 * crashes))
        .doesNotContain("0");
  }

  @Test
  void tenThousandSegments_replayInLittleHeap_andFewDescriptors() throws Exception {
    killAfter("error again", "spooled");
    byte[] segment = Files.readAllBytes(segments().get(0));
    for (int number = 2; number <= 10_000; number++) {
      Files.write(directory.resolve("%016d.spool".formatted(number)), segment);
    }
    backend.emulator.reply(Reply.normally());

    // The class path's jars take most of the descriptors.
    try (ChildJvm service = startAfter("ulimit -n 400")) {
      assertThat(service.ask("flush")).startsWith("offered=10000 delivered=10000");
      service.ask("close");
    }
    assertThat(segments()).isEmpty();
  }

  @Test
  void directoryThatAnotherProcessHolds_stopsNothing_andIsTakenOverWithItsBacklog()
      throws Exception {
    AtomicBoolean denying = new AtomicBoolean(true);
    backend.emulator.refuse(
        entry -> denying.get() && Backend.messageOf(entry).equals("old"), Status.PERMISSION_DENIED);
    backend.emulator.reply(Reply.normally());
    LogClient first = backend.client(b -> b.environment(environment));
    first.logger("t").atError().log("old");

    try (ChildJvm second = start()) {
      second.ask("error new");
      assertThat(second.ask("flush")).startsWith("offered=1 delivered=1");
      assertThat(first.shutdown(Duration.ZERO).block().spooled()).isEqualTo(1);
      denying.set(false);

      await().atMost(Backend.PATIENCE).until(() -> backend.messages().contains("old"));
      assertThat(second.errors()).containsOnlyOnce("another client in another process holds it");
    }
  }

  @Test
  void directoryThatIsDeleted_andTakenByAnotherProcess_isLeftToIt() throws Exception {
    backend.emulator.reply(Reply.hang());
    LogClient first = backend.client(b -> b.environment(environment));
    Files.delete(directory.resolve("lock"));
    Files.delete(directory);

    try (ChildJvm second = start()) {
      second.ask("error theirs");
      second.ask("spooled");
      first.logger("t").atError().log("ours");

      assertThat(first.shutdown(Duration.ZERO).block().failed()).isEqualTo(1);
    }

    assertThat(replay().recovered()).isEqualTo(1);
  }

  @Test
  void files_areForTheirOwnerOnly_andHoldNoRedactedValue() throws Exception {
    environment.put("LOG_REDACT_KEYS", "password");
    try (ChildJvm service = startAfter("umask 000")) {
      service.ask("log 0 5");
      service.ask("close");
    }

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directory)))
        .isEqualTo("rwx------");
    for (Path file : List.of(directory.resolve("lock"), segments().get(0))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
    }
    assertThat(Files.readString(segments().get(0), ISO_8859_1))
        .contains("password")
        .doesNotContain("hunter2");
  }
}
