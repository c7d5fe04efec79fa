package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.delivery.stats.Diagnostics;
import java.nio.file.Path;

/**
 * Says once that the disk fails, and once that it works again, however often it changes between.
 */
final class DiskStatus {
  /** A task that takes this long is reported. */
  static final long HUNG = SECONDS.toNanos(10);

  /** How long the disk must have been without a failure before the next is news. */
  private static final long QUIET = MINUTES.toNanos(1);

  private final Diagnostics diagnostics;
  private final Path directory;
  private long nextReportAt;
  private boolean reported;

  DiskStatus(Diagnostics diagnostics, Path directory) {
    this.diagnostics = diagnostics;
    this.directory = directory;
  }

  void noteFailure(String reason, long now) {
    if (!reported && now >= nextReportAt) {
      diagnostics.report(
          "The spool "
              + directory
              + " cannot be used: "
              + reason
              + ". Entries are still sent, and wait in memory until it can.");
      reported = true;
    }
    nextReportAt = now + QUIET;
  }

  void noteWritten() {
    if (reported) {
      diagnostics.report("The spool " + directory + " works again.");
      reported = false;
    }
  }
}
