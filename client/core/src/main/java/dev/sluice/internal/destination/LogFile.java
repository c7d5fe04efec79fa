package dev.sluice.internal.destination;

import dev.sluice.internal.config.Checks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Appends to whichever file has the path now, so that it follows a rotation without being told. */
public final class LogFile implements LineTarget {
  /** Opens a file for appending. */
  interface Opener {
    WritableByteChannel open(Path path) throws IOException;
  }

  private final Path path;
  private final Opener opener;
  private @Nullable WritableByteChannel channel;
  private @Nullable Object openFileKey;

  /** The lines of a write that failed, perhaps in the middle of one. */
  private @Nullable ByteBuffer interrupted;

  LogFile(Path path, Opener opener) {
    this.path = path;
    this.opener = opener;
  }

  /** Refuses a path that waiting would not cure. */
  public static LogFile checked(Path path) {
    if (Files.isDirectory(path)) {
      throw Checks.refuse("The log file", "not be a directory", path);
    }
    return new LogFile(
        path, file -> FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  @Override
  public boolean isTerminal() {
    return false;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void write(ByteBuffer lines, boolean asText) throws IOException {
    try {
      boolean otherLinesWereTorn = interrupted != null && interrupted != lines;
      WritableByteChannel target =
          channel == null || otherLinesWereTorn || wasRotated() ? reopen(lines) : channel;
      interrupted = lines;
      while (lines.hasRemaining()) {
        target.write(lines);
      }
      interrupted = null;
    } catch (IOException failure) {
      throw new IOException("Cannot write to " + path + ": " + failure, failure);
    }
  }

  @Override
  public void close() throws IOException {
    WritableByteChannel open = channel;
    channel = null;
    if (open != null) {
      open.close();
    }
  }

  private boolean wasRotated() throws IOException {
    return !Files.exists(path) || !Objects.equals(openFileKey, fileKey());
  }

  /** Both the file and the buffer are brought to the start of a line. */
  private WritableByteChannel reopen(ByteBuffer lines) throws IOException {
    close();
    while (lines.position() > 0 && lines.get(lines.position() - 1) != '\n') {
      lines.position(lines.position() - 1);
    }
    Path folder = path.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    WritableByteChannel opened = opener.open(path);
    try {
      openFileKey = fileKey();
      if (endsInsideLine()) {
        opened.write(ByteBuffer.wrap(new byte[] {'\n'}));
      }
    } catch (IOException failure) {
      opened.close();
      throw failure;
    }
    channel = opened;
    return opened;
  }

  private boolean endsInsideLine() throws IOException {
    if (!Files.isRegularFile(path) || !Files.isReadable(path) || Files.size(path) == 0) {
      return false;
    }
    try (SeekableByteChannel file = Files.newByteChannel(path)) {
      ByteBuffer last = ByteBuffer.allocate(1);
      return file.position(Math.max(0, file.size() - 1)).read(last) == 1 && last.get(0) != '\n';
    }
  }

  private @Nullable Object fileKey() throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }
}
