package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.nio.file.Path;

/**
 * Says once that the disk fails, and once that it works again, however often it changes between.
 */
final class DiskStatus {
  /** A task that takes this long is reported. */
  static final long HUNG = SECONDS.toNanos(10);

  /** How long the disk must have been without a failure before the next is news. */
  private static final long QUIET = MINUTES.toNanos(1);

  private final SpoolHost host;
  private final Path directory;
  private long nextReportAt;
  private boolean reported;

  DiskStatus(SpoolHost host, Path directory) {
    this.host = host;
    this.directory = directory;
  }

  void noteFailure(String reason, long now) {
    if (!reported && now >= nextReportAt) {
      host.report(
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
      host.report("The spool " + directory + " works again.");
      reported = false;
    }
  }
}
