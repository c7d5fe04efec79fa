package dev.sluice.internal.segment;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a directory to one client. The file stays, as deleting it would let two lock their own. */
public final class DirectoryLock implements Closeable {
  static final String FILE = "lock";

  /** Another client has the directory. */
  public static final class HeldException extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean inThisProcess;

    HeldException(boolean inThisProcess) {
      super(
          "another client in "
              + (inThisProcess ? "this" : "another")
              + " process holds it. Give each client a directory of its own");
      this.inThisProcess = inThisProcess;
    }

    public boolean isInThisProcess() {
      return inThisProcess;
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

  private DirectoryLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static DirectoryLock acquire(Path directory) throws IOException {
    Path file = directory.toRealPath().resolve(FILE);
    synchronized (CHANNELS) {
      FileChannel channel = CHANNELS.get(file);
      if (channel == null) {
        channel =
            FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                SpoolDirectory.permitting(file, "rw-------"));
        CHANNELS.put(file, channel);
      }
      DirectoryLock lock = new DirectoryLock(file, channel);
      try {
        if (channel.tryLock() == null) {
          throw new HeldException(false);
        }
        return lock;
      } catch (OverlappingFileLockException ours) {
        throw new HeldException(true);
      } catch (IOException failure) {
        lock.close();
        throw failure;
      }
    }
  }

  @Override
  public void close() throws IOException {
    synchronized (CHANNELS) {
      CHANNELS.remove(file, channel);
      channel.close();
    }
  }
}
