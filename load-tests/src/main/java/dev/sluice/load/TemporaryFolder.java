package dev.sluice.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A folder of plain files that is deleted with them. */
final class TemporaryFolder implements AutoCloseable {
  final Path path = Files.createTempDirectory("sluice-bench");

  TemporaryFolder() throws IOException {}

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(path)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(path);
  }
}
