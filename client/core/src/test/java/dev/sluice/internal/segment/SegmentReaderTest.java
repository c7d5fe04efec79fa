package dev.sluice.internal.segment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SegmentReaderTest {
  @TempDir Path directory;

  @Test
  void randomDamage_inventsNoRecord_andHidesNoWholeOne() throws IOException {
    Random random = new Random(17);
    for (int round = 0; round < 1500; round++) {
      byte[] input = new byte[random.nextInt(round % 10 == 0 ? 300 : 20)];
      random.nextBytes(input);
      SegmentFuzzTarget.fuzzerTestOneInput(input);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,true",
    "16777216,8,true",
    "0,0,false",
    "-1,0,false",
    "16777217,0,false",
    "1,9,false",
    "1,-1,false"
  })
  void frameWithARightChecksum_stillNeedsAPossibleLengthAndSeverity(
      int length, byte severity, boolean valid) throws IOException {
    Path file =
        Files.write(
            directory.resolve("file"),
            new RecordHeader(0, false, 0, length, 0, 0, 0, new byte[] {severity}).toBytes());

    try (SegmentReader reader = new SegmentReader(file, Long.MAX_VALUE)) {
      assertThat(reader.firstFrom(0) != null).isEqualTo(valid);
    }
  }

  @Test
  void frameAcrossTwoBlocksOfTheSearch_isFound() throws IOException {
    byte[] header = new RecordHeader(0, false, 0, 1, 0, 0, 0, new byte[1]).toBytes();
    for (int offset = 65_530; offset < 65_540; offset++) {
      Path file =
          Files.write(
              directory.resolve("file"),
              ByteBuffer.allocate(70_000).position(offset).put(header).array());

      try (SegmentReader reader = new SegmentReader(file, Long.MAX_VALUE)) {
        assertThat(reader.firstFrom(0).offset()).isEqualTo(offset);
      }
    }
  }
}
