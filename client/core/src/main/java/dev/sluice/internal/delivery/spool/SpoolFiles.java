package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.segment.SegmentWriter;
import dev.sluice.internal.segment.SpoolDirectory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The open directory and the file that is being appended to. Only the writing thread changes it.
 */
final class SpoolFiles implements Closeable {
  private final Path path;

  /** Null while it is not locked. The writer may read it between two tasks. */
  @Nullable SpoolDirectory directory;

  private @Nullable SegmentWriter appender;

  SpoolFiles(Path path) {
    this.path = path;
  }

  /** Returns the directory, which is a new one if its lock file was deleted. */
  SpoolDirectory lock() throws IOException {
    if (directory == null || !directory.isLocked()) {
      close();
      directory = SpoolDirectory.open(path);
    }
    return directory;
  }

  /** Returns the appender of the segment, whose file it creates the first time. */
  SegmentWriter appenderOf(Segment segment, SpoolDirectory open) throws IOException {
    Path file = open.fileOf(segment.number);
    if (appender == null || !appender.path().equals(file)) {
      closeAppender();
      appender = open.create(segment.number);
    } else if (!Files.exists(file)) {
      throw new IOException(file + " was deleted");
    }
    return appender;
  }

  void delete(Segment segment, SpoolDirectory open) throws IOException {
    if (appender != null && appender.path().equals(open.fileOf(segment.number))) {
      closeAppender();
    }
    open.delete(segment.number);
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
