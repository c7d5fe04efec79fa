package dev.sluice.internal.destination;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogFileTest {
  @TempDir Path folder;
  private int freeBytes = 6;

  @Test
  void fullDisk_tearsNoLineAndRepeatsNone_onceThereIsRoom() throws IOException {
    try (LogFile output = new LogFile(folder.resolve("app.log"), this::openOnSmallDisk)) {
      ByteBuffer lines = UTF_8.encode("one\ntwo\nthree\n");
      assertThatThrownBy(() -> output.write(lines, false)).hasMessageContaining("No space left");

      freeBytes = 100;
      output.write(lines, false);
    }
    assertThat(folder.resolve("app.log")).hasContent("one\ntwo\nthree\n");
  }

  @Test
  void batchThatWasGivenUp_doesNotSpoilTheNextLine() throws IOException {
    try (LogFile output = new LogFile(folder.resolve("app.log"), this::openOnSmallDisk)) {
      assertThatThrownBy(() -> output.write(UTF_8.encode("one\ntwo\n"), false))
          .isInstanceOf(IOException.class);

      freeBytes = 100;
      output.write(UTF_8.encode("next\n"), false);
    }
    assertThat(folder.resolve("app.log")).hasContent("one\ntw\nnext\n");
  }

  private WritableByteChannel openOnSmallDisk(Path path) throws IOException {
    FileChannel file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    return new WritableByteChannel() {
      @Override
      public int write(ByteBuffer bytes) throws IOException {
        if (freeBytes == 0) {
          throw new IOException("No space left on device");
        }
        int written = file.write(bytes.slice().limit(Math.min(freeBytes, bytes.remaining())));
        bytes.position(bytes.position() + written);
        freeBytes -= written;
        return written;
      }

      @Override
      public boolean isOpen() {
        return file.isOpen();
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
