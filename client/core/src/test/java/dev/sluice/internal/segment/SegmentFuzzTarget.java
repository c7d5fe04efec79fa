package dev.sluice.internal.segment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.TestEntries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the input as a file, and as damage to a whole one. The walk must end, invent no record, and
 * find each that the damage has spared.
 */
public final class SegmentFuzzTarget {
  private static final int RECORDS = 6;
  private static final Path FILE = temporaryFile();
  private static final List<RecordHeader> HEADERS = new ArrayList<>();
  private static final byte[] WHOLE = wholeSegment();

  private SegmentFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    requestsIn(input);

    byte[] damaged = WHOLE.clone();
    ByteBuffer edits = ByteBuffer.wrap(input);
    while (edits.remaining() >= 3) {
      damaged[Short.toUnsignedInt(edits.getShort()) % damaged.length] = edits.get();
    }
    List<String> found = requestsIn(damaged);
    List<String> all = IntStream.range(0, RECORDS).mapToObj(SegmentFuzzTarget::request).toList();
    assertThat(all).containsAll(found);
    for (int i = 0; i < RECORDS; i++) {
      int from = (int) HEADERS.get(i).offset();
      int to = (int) HEADERS.get(i).end();
      if (Arrays.equals(WHOLE, from, to, damaged, from, to)) {
        assertThat(found).containsOnlyOnce(request(i));
      }
    }
  }

  private static List<String> requestsIn(byte[] content) throws IOException {
    Files.write(FILE, content);
    List<String> requests = new ArrayList<>();
    try (SegmentReader reader = new SegmentReader(FILE, Long.MAX_VALUE)) {
      assertThat(reader.version()).isNotNegative();
      long last = -1;
      for (RecordHeader header = reader.firstFrom(0);
          header != null;
          header = reader.after(header)) {
        assertThat(header.offset()).isGreaterThan(last);
        last = header.offset();
        byte[] request = reader.requestOf(header);
        if (request != null) {
          requests.add(new String(request, UTF_8));
        }
      }
    }
    return requests;
  }

  private static String request(int number) {
    return "request " + number + "x".repeat(10 * number);
  }

  private static byte[] wholeSegment() {
    Entry entry = TestEntries.of(0, Severity.INFO, Instant.EPOCH, "", "");
    Path folder = Path.of(FILE + ".d");
    try (SpoolDirectory directory = SpoolDirectory.open(folder)) {
      for (int i = 0; i < RECORDS; i++) {
        ByteBuffer request = ByteBuffer.wrap(request(i).getBytes(UTF_8));
        RecordHeader previous = i == 0 ? null : HEADERS.get(i - 1);
        HEADERS.add(directory.append(1, previous, Collections.nCopies(i + 1, entry), request));
      }
      Stream.of(folder, folder.resolve(DirectoryLock.FILE), directory.fileOf(1))
          .forEach(path -> path.toFile().deleteOnExit());
      return Files.readAllBytes(directory.fileOf(1));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Path temporaryFile() {
    try {
      Path file = Files.createTempFile("sluice-fuzz", ".spool");
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
