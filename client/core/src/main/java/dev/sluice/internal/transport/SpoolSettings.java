package dev.sluice.internal.transport;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.SettingParser;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a destination keeps its pending entries, how large those files may grow in all, and how
 * fast their backlog is sent.
 */
public record SpoolSettings(Path directory, long maxBytes, long replayBytesPerSecond) {
  public static final String DIRECTORY_VARIABLE = "LOG_SPOOL_DIR";
  private static final String BYTES_VARIABLE = "LOG_SPOOL_BYTES";
  private static final long DEFAULT_BYTES = 1L << 30;
  private static final String PACE_VARIABLE = "LOG_REPLAY_BYTES_PER_SECOND";

  /** Two fifths of the smallest regional write quota, which is 300 MB a minute. */
  private static final long DEFAULT_PACE = 2 << 20;

  /** Takes from the environment what the code has left open. Null means no spool. */
  public static @Nullable SpoolSettings of(
      @Nullable Path directory,
      @Nullable Long maxBytes,
      @Nullable Long pace,
      Environment environment) {
    String named = environment.get(DIRECTORY_VARIABLE);
    String size = environment.get(BYTES_VARIABLE);
    if (maxBytes == null && size != null) {
      maxBytes = requireBytes(BYTES_VARIABLE, SettingParser.bytes(BYTES_VARIABLE, size));
    }
    String rate = environment.get(PACE_VARIABLE);
    if (pace == null && rate != null) {
      pace = requirePace(PACE_VARIABLE, SettingParser.bytes(PACE_VARIABLE, rate));
    }
    if (directory == null && named != null) {
      directory = SettingParser.path(DIRECTORY_VARIABLE, named);
    }
    return directory == null
        ? null
        : new SpoolSettings(
            directory.toAbsolutePath(),
            requireNonNullElse(maxBytes, DEFAULT_BYTES),
            requireNonNullElse(pace, DEFAULT_PACE));
  }

  public static long requirePace(String setting, long bytesPerSecond) {
    Checks.within(setting, bytesPerSecond, 1 << 10, 1L << 40);
    return bytesPerSecond;
  }

  public static long requireBytes(String setting, long bytes) {
    Checks.within(setting, bytes, 64 << 10, 1L << 40);
    return bytes;
  }
}
