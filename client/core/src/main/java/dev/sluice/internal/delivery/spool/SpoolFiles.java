package dev.sluice.internal.delivery.spool;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.internal.segment.SegmentWriter;
import dev.sluice.internal.segment.SpoolDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The open directory and the file that is being appended to. Only the writing thread uses it. */
final class SpoolFiles implements Closeable {
  private final Path path;
  private @Nullable SpoolDirectory directory;
  private @Nullable SegmentWriter appender;

  SpoolFiles(Path path) {
    this.path = path;
  }

  /** Returns the directory, which is a new one if its lock file was deleted. */
  SpoolDirectory reopen() throws IOException {
    if (directory != null && !directory.isLocked()) {
      close();
    }
    return open();
  }

  @CanIgnoreReturnValue
  SpoolDirectory open() throws IOException {
    if (directory == null) {
      directory = SpoolDirectory.open(path);
    }
    return directory;
  }

  /** Returns the appender of the segment, whose file it creates the first time. */
  SegmentWriter appenderOf(Segment segment) throws IOException {
    Path file = open().fileOf(segment.number);
    if (appender == null || !appender.path().equals(file)) {
      closeAppender();
      appender = open().create(segment.number);
    } else if (!Files.exists(file)) {
      throw new IOException(file + " was deleted");
    }
    return appender;
  }

  void delete(Segment segment) throws IOException {
    if (appender != null && appender.path().equals(open().fileOf(segment.number))) {
      closeAppender();
    }
    open().delete(segment.number);
  }

  @Override
  public void close() throws IOException {
    SpoolDirectory closing = directory;
    directory = null;
    try (closing) {
      closeAppender();
    }
  }

  private void closeAppender() throws IOException {
    SegmentWriter closing = appender;
    appender = null;
    if (closing != null) {
      closing.close();
    }
  }
}
