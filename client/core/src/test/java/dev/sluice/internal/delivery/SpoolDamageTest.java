package dev.sluice.internal.delivery;

import static dev.sluice.internal.delivery.VirtualSpool.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.LossCause;
import dev.sluice.internal.segment.SpoolDirectory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What a start makes of files that are not as they were left. */
@ExtendWith(ResumeAtOnce.class)
class SpoolDamageTest {
  private static final int HEADER = 12;

  /** The frame, one severity, and a line of one digit. */
  private static final int RECORD = 44 + 1 + 2;

  private static final int RECORDS = 4;

  @TempDir Path directory;
  private Path file;
  private byte[] whole;
  private VirtualSpool spool;

  @BeforeEach
  void leaveASegment() throws IOException {
    spool = new VirtualSpool(directory, 1 << 20);
    spool.start(0);
    spool.log(0, RECORDS);
    spool.close();
    file = spool.segments().get(0);
    whole = Files.readAllBytes(file);
    assertThat(whole).hasSize(HEADER + RECORDS * RECORD);
  }

  private VirtualDelivery replay(byte[] content) throws IOException {
    Files.write(file, content);
    spool = new VirtualSpool(directory, 1 << 20);
    VirtualDelivery virtual = spool.start(0);
    virtual.recover();
    assertThat(virtual.flush()).isCompleted();
    assertThat(virtual.stats().pending()).isZero();
    spool.close();
    return virtual;
  }

  private void assertReported(String words) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .untilAsserted(() -> assertThat(spool.reports()).anyMatch(line -> line.contains(words)));
  }

  @Test
  void tailCutAtAnyByte_replaysTheWholeRecords_andReportsTheRest() throws Exception {
    for (int length = 0; length < whole.length; length++) {
      VirtualDelivery virtual = replay(Arrays.copyOf(whole, length));

      assertThat(virtual.stored())
          .as("cut at %d", length)
          .isEqualTo(numbers(0, Math.max(0, length - HEADER) / RECORD));
      assertThat(spool.segments()).isEmpty();
      if (length < HEADER || (length - HEADER) % RECORD != 0) {
        assertReported(file.toString());
      }
    }
  }

  @Test
  void anyByteOfARecordFlipped_costsOnlyThatRecord_whichIsCounted() throws Exception {
    for (int at = 0; at < RECORD; at++) {
      byte[] damaged = whole.clone();
      damaged[HEADER + RECORD + at] ^= 0x40;

      VirtualDelivery virtual = replay(damaged);

      boolean inState = at >= 4 && at < 8;
      assertThat(virtual.stored())
          .as("flipped at %d", at)
          .isEqualTo(inState ? numbers(0, 4) : List.of("0", "2", "3"));
      assertThat(virtual.stats().lost(LossCause.INTERNAL_ERROR)).isEqualTo(inState ? 0 : 1);
    }
  }

  @Test
  void bytesThatAreMissingOrAdded_costNoLaterRecord() throws Exception {
    int at = HEADER + 2 * RECORD - 1;
    ByteBuffer shorter =
        ByteBuffer.allocate(whole.length - 1)
            .put(whole, 0, at)
            .put(whole, at + 1, whole.length - at - 1);
    ByteBuffer longer =
        ByteBuffer.allocate(whole.length + 200_000)
            .put(whole, 0, at + 1)
            .position(at + 200_001)
            .put(whole, at + 1, whole.length - at - 1);

    assertThat(replay(shorter.array()).stored()).containsExactly("0", "2", "3");
    assertThat(replay(longer.array()).stored()).isEqualTo(numbers(0, 4));
  }

  @Test
  void damagedNameInTheHeader_costsNothing() throws Exception {
    Arrays.fill(whole, 0, HEADER, (byte) 0);

    assertThat(replay(whole).stored()).isEqualTo(numbers(0, 4));
  }

  @Test
  void laterVersion_isKeptAndReported() throws Exception {
    whole[HEADER - 1] = 2;

    assertThat(replay(whole).stored()).isEmpty();
    assertThat(file).hasBinaryContent(whole);
    assertReported("has the version 2, which needs a newer Sluice");
  }

  private VirtualDelivery deleteTheDirectoryInAnOutage() throws IOException {
    spool = new VirtualSpool(directory, 1 << 20);
    VirtualDelivery virtual = spool.start(0);
    spool.log(4, 100);
    for (Path segment : spool.segments()) {
      Files.delete(segment);
    }
    Files.delete(directory.resolve("lock"));
    Files.delete(directory);
    return virtual;
  }

  @Test
  void directoryThatIsDeletedJustBeforeAClose_isNotSaidToHoldEntries() throws Exception {
    VirtualDelivery virtual = deleteTheDirectoryInAnOutage();
    virtual.advance(1);

    spool.close();

    assertThat(virtual.stats())
        .hasToString(
            "offered=100 delivered=0 dropped=0 failed=100 pending=0 spooled=0 recovered=4");
  }

  @Test
  void directoryThatIsDeleted_isMadeAndLockedAgain() throws Exception {
    VirtualDelivery virtual = deleteTheDirectoryInAnOutage();
    spool.log(100, 110);

    assertThatThrownBy(() -> SpoolDirectory.open(directory)).hasMessageContaining("holds it");
    spool.close();
    assertThat(virtual.stats().spooled()).isEqualTo(10);
    assertThat(replay(new byte[0]).stored()).isEqualTo(numbers(100, 110));
  }

  @Test
  void lockFileThatIsDeleted_costsNoEntry() throws Exception {
    spool = new VirtualSpool(directory, 1 << 20);
    VirtualDelivery virtual = spool.start(0);
    spool.log(4, 100);
    Files.delete(directory.resolve("lock"));
    spool.log(100, 110);

    assertThatThrownBy(() -> SpoolDirectory.open(directory)).hasMessageContaining("holds it");
    virtual.recover();
    assertThat(virtual.stored()).containsExactlyInAnyOrderElementsOf(numbers(0, 110));
    spool.close();
  }

  @Test
  void segmentThatVanishesDuringAnOutage_isCountedAsLost_andLaterEntriesAreKept() throws Exception {
    spool = new VirtualSpool(directory, 1 << 20);
    VirtualDelivery virtual = spool.start(0);
    spool.log(4, 100);
    virtual.advance(2000);
    for (Path segment : spool.segments()) {
      Files.delete(segment);
    }
    spool.log(100, 110);
    virtual.advance(3000);

    virtual.recover();
    virtual.advance(3000);

    assertThat(virtual.stored()).containsAll(numbers(100, 110));
    assertThat(virtual.stats().failed()).isPositive().isEqualTo(110 - virtual.stored().size());
    assertThat(virtual.stats().pending()).isZero();
    spool.close();
  }
}
