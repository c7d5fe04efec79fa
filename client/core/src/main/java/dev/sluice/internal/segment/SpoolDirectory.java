package dev.sluice.internal.segment;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.value.Text;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A locked directory of numbered segment files. Any thread may use it. */
public final class SpoolDirectory implements Closeable {
  private static final String SUFFIX = ".spool";
  private static final int DIGITS = 16;
  private static final Pattern NAME = Pattern.compile("[0-8][0-9]{15}\\.spool");

  /** The lengths of the segments that were there at the start, by their numbers. */
  public final NavigableMap<Long, Long> found = new TreeMap<>();

  /** The names of the other files that were there. */
  public final List<String> foreign = new ArrayList<>();

  private final Path path;
  private final DirectoryLock lock;

  private SpoolDirectory(Path path, DirectoryLock lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Creates it if need be, locks it, and lists it. */
  public static SpoolDirectory open(Path path) throws IOException {
    if (!Files.isDirectory(path)) { // One that exists keeps the permissions that its platform set.
      Files.createDirectories(path, permitting(path, "rwx------"));
    }
    if (!Files.isWritable(path)) {
      throw new IOException("this process may not write there");
    }
    DirectoryLock lock = DirectoryLock.acquire(path, permitting(path, "rw-------"));
    SpoolDirectory directory = new SpoolDirectory(path, lock);
    try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
      for (Path file : files) {
        directory.note(file);
      }
    } catch (IOException | RuntimeException failure) {
      directory.close();
      throw failure;
    }
    return directory;
  }

  /** Puts a failure into words. The JDK gives some only a type and a path. */
  public static String describe(Throwable failure) {
    if (failure instanceof AccessDeniedException denial) {
      return "access to " + denial.getFile() + " is denied";
    }
    if (failure instanceof FileAlreadyExistsException obstacle) {
      return "the file " + obstacle.getFile() + " is in the way";
    }
    return failure instanceof IOException
            && !(failure instanceof NoSuchFileException)
            && failure.getMessage() != null
        ? failure.getMessage()
        : Text.of(failure);
  }

  /** False once the directory or its lock file has been deleted. */
  public boolean isLocked() {
    return lock.isValid();
  }

  public Path fileOf(long segment) {
    String digits = Long.toString(segment);
    return path.resolve("0".repeat(DIGITS - digits.length()) + digits + SUFFIX);
  }

  /**
   * Appends a record after the previous one, or to a new file if there is none. After a failure,
   * nothing more may be appended to that file.
   */
  public RecordHeader append(
      long segment, @Nullable RecordHeader previous, List<Entry> batch, ByteBuffer request)
      throws IOException {
    RecordHeader header = RecordHeader.after(previous, batch, request);
    Path target = fileOf(segment);
    if (previous == null) {
      Files.createFile(target, permitting(path, "rw-------"));
    } else if (!Files.exists(target)) {
      throw new IOException(target + " was deleted");
    }
    long length = previous == null ? 0 : previous.end();
    // A channel would keep a direct buffer as large as its largest write.
    RandomAccessFile file = new RandomAccessFile(target.toFile(), "rw");
    try {
      file.seek(length);
      if (previous == null) {
        file.write(SegmentHeader.current());
      }
      file.write(header.toBytes());
      file.write(request.array(), request.arrayOffset() + request.position(), request.remaining());
    } catch (IOException failure) {
      file.setLength(length); // Or the next start would report as torn what is written again.
      throw failure;
    } finally {
      file.close();
    }
    return header;
  }

  /** Marks a record so that no later run sends it again. That takes no free space. */
  public void markSettled(long segment, RecordHeader header) throws IOException {
    try (FileChannel file = FileChannel.open(fileOf(segment), StandardOpenOption.WRITE)) {
      file.write(
          ByteBuffer.allocate(Integer.BYTES).putInt(0, RecordHeader.SETTLED),
          header.offset() + RecordHeader.STATE_AT);
    } catch (NoSuchFileException gone) {
      // Then it will not be sent again either.
    }
  }

  /** Makes the segments last through a power loss. */
  public void sync(List<Long> segments) throws IOException {
    for (long segment : segments) {
      try (FileChannel file = FileChannel.open(fileOf(segment), StandardOpenOption.WRITE)) {
        file.force(false);
      } catch (NoSuchFileException delivered) {
        // It was deleted meanwhile.
      }
    }
    try (FileChannel directory = FileChannel.open(path)) {
      directory.force(true);
    } catch (IOException unsupported) {
      // A new file's name needs this, but Windows and some network file systems refuse it.
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private static FileAttribute<?>[] permitting(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  private void note(Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    if (NAME.matcher(name).matches() && Files.isRegularFile(file)) {
      found.put(Long.parseLong(name, 0, DIGITS, 10), Files.size(file));
    } else if (!name.equals(DirectoryLock.FILE) && !Files.isDirectory(file)) {
      foreign.add(name);
    }
  }
}
