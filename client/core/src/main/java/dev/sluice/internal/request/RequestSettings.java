package dev.sluice.internal.request;

import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.config.Environment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Filled by a builder, which hands out copies that nobody changes. */
public final class RequestSettings implements Cloneable {
  public String logName;
  public boolean requestEntries;
  public PathSet skipped = PathSet.NONE;
  public PathSet failuresOnly = PathSet.NONE;
  public boolean startEntry;
  public Duration inProgressAfter = Duration.ofSeconds(30);
  public boolean httpRequestOnEntries;
  public @Nullable Severity heldSeverity;
  public int heldEntries;
  public @Nullable Duration awaitDelivery;
  public int trustedProxyHops;
  public boolean forwardedHeader;

  /** Header names by label. */
  public Pairs<String> headerLabels = Pairs.empty();

  public Secrets secrets = Secrets.USUAL;

  public RequestSettings(String logId, Environment environment) {
    this.logName = logId + "_requests";
    // Knative sets Cloud Run's variables on Kubernetes too, and writes no request log there.
    this.requestEntries =
        environment.firstOf("K_SERVICE", "GAE_SERVICE", "FUNCTION_TARGET") == null
            || environment.hasAll("KUBERNETES_SERVICE_HOST");
  }

  /** Every field is immutable, so a shallow copy is a whole one. */
  public RequestSettings copy() {
    try {
      return (RequestSettings) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
