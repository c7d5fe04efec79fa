package dev.sluice.internal.segment;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a directory to one client. The file stays, as deleting it would let two lock their own. */
public final class DirectoryLock implements Closeable {
  static final String FILE = "lock";

  /** Another client has the directory. */
  public static final class InUseException extends IOException {
    private static final long serialVersionUID = 1;

    InUseException(String process) {
      super("another client in " + process + " process holds it");
    }
  }

  /**
   * Closing any channel on a file frees the whole process's lock on it. So there is one channel for
   * each file, which stays open while anyone in this JVM has the lock, another class loader
   * included.
   */
  private static final Map<Path, FileChannel> CHANNELS = new ConcurrentHashMap<>();

  private final Path file;
  private final FileChannel channel;

  /**
   * Tells the locked file from a later one of its name. Null where open files cannot be deleted.
   */
  private @Nullable Object fileKey;

  private DirectoryLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static DirectoryLock acquire(Path directory, FileAttribute<?>[] permissions) throws IOException {
    Path file = directory.toRealPath().resolve(FILE);
    synchronized (CHANNELS) {
      FileChannel channel = CHANNELS.get(file);
      if (channel == null) {
        channel =
            FileChannel.open(
                file, Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE), permissions);
        CHANNELS.put(file, channel);
      }
      DirectoryLock lock = new DirectoryLock(file, channel);
      try {
        if (channel.tryLock() == null) {
          throw new InUseException("another");
        }
        lock.fileKey = lock.currentKey();
        return lock;
      } catch (OverlappingFileLockException ours) {
        throw new InUseException("this");
      } catch (IOException failure) {
        lock.close();
        throw failure;
      }
    }
  }

  /** Whether the file is still there. A lock on one that was deleted keeps nobody out. */
  boolean isValid() {
    try {
      return Objects.equals(fileKey, currentKey());
    } catch (IOException unknown) {
      return !(unknown instanceof NoSuchFileException);
    }
  }

  private @Nullable Object currentKey() throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  @Override
  public void close() throws IOException {
    synchronized (CHANNELS) {
      CHANNELS.remove(file, channel);
      channel.close();
    }
  }
}
