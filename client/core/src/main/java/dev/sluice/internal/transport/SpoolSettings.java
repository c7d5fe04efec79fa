package dev.sluice.internal.transport;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.SettingParser;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a destination keeps its pending entries, and how large those files may grow in all. */
public record SpoolSettings(Path directory, long maxBytes) {
  public static final String DIRECTORY_VARIABLE = "LOG_SPOOL_DIR";
  private static final String BYTES_VARIABLE = "LOG_SPOOL_BYTES";
  private static final long DEFAULT_BYTES = 1L << 30;

  /** Takes from the environment what the code has left open. Null means no spool. */
  public static @Nullable SpoolSettings of(
      @Nullable Path directory, @Nullable Long maxBytes, Environment environment) {
    String named = environment.get(DIRECTORY_VARIABLE);
    String size = environment.get(BYTES_VARIABLE);
    if (maxBytes == null && size != null) {
      maxBytes = requireBytes(BYTES_VARIABLE, SettingParser.bytes(BYTES_VARIABLE, size));
    }
    if (directory == null && named != null) {
      directory = SettingParser.path(DIRECTORY_VARIABLE, named);
    }
    return directory == null
        ? null
        : new SpoolSettings(
            directory.toAbsolutePath(), requireNonNullElse(maxBytes, DEFAULT_BYTES));
  }

  public static long requireBytes(String setting, long bytes) {
    Checks.within(setting, bytes, 64 << 10, 1L << 40);
    return bytes;
  }
}
