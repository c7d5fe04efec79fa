package dev.sluice.internal.work.http;

import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.work.WorkSettings;

/** What holds for HTTP requests. */
public final class RequestSettings extends WorkSettings implements Cloneable {
  public boolean requestEntries;
  public PathSet skipped = PathSet.NONE;
  public PathSet failuresOnly = PathSet.NONE;
  public boolean httpRequestOnEntries;

  public int trustedProxyHops;
  public boolean forwardedHeader;

  public RequestSettings(CaptureSettings client) {
    super(client);
    Environment environment = client.environment();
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
