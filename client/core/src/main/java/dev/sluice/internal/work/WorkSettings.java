package dev.sluice.internal.work;

import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.level.TraceShare;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What holds for any kind of work. A builder fills it, and hands out copies that nobody changes.
 */
public class WorkSettings {
  public String logName;
  public @Nullable Severity bufferedSeverity;
  public int bufferedEntries;
  public @Nullable Duration awaitDelivery;
  public UrlMasker masker = UrlMasker.USUAL;
  public boolean startEntry;
  public Duration inProgressAfter = Duration.ofSeconds(30);
  public TraceShare successfulShare;
  public @Nullable Duration slowAfter;

  /** Header names by label. */
  public Pairs<String> headerLabels = Pairs.empty();

  public WorkSettings(CaptureSettings client) {
    this.logName = client.logId() + "_requests";
    this.successfulShare = client.successfulShare();
    this.slowAfter = client.slowAfter();
  }
}
