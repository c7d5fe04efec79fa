package dev.sluice.internal.capture;

import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.scope.Tracers;
import java.time.Duration;

/** A client's insides, which all its loggers share. */
public final class ClientState {
  /** No entry may weigh more, or it would never fit a queue. */
  final long maxEntryWeight;

  final ReentryGuard enhancing = new ReentryGuard(1);

  /** A supplier may log an entry that has a supplier of its own, and there it ends. */
  final ReentryGuard supplying = new ReentryGuard(2);

  private final DeliveryGroup deliveries;
  private final LevelSwitch levels;
  private final CaptureSettings settings;
  private final Duration shutdownTimeout;
  private final Tracers tracers = new Tracers();

  public ClientState(
      DeliveryGroup deliveries,
      LevelSwitch levels,
      CaptureSettings settings,
      Duration shutdownTimeout) {
    this.deliveries = deliveries;
    this.levels = levels;
    this.settings = settings;
    this.shutdownTimeout = shutdownTimeout;
    this.maxEntryWeight = deliveries.smallestQueueBytes();
  }

  public DeliveryGroup deliveries() {
    return deliveries;
  }

  public LevelSwitch levels() {
    return levels;
  }

  public CaptureSettings settings() {
    return settings;
  }

  public Duration shutdownTimeout() {
    return shutdownTimeout;
  }

  public Tracers tracers() {
    return tracers;
  }
}
