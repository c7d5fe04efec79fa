package dev.sluice.internal.capture;

import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.scope.SamplingBuffer;
import dev.sluice.internal.scope.Tracers;
import java.time.Duration;

/** A client's insides, which all its loggers share. */
public record ClientState(
    DeliveryGroup deliveries,
    LevelSwitch levels,
    CaptureSettings settings,
    Duration shutdownTimeout,
    Tracers tracers,
    SamplingBuffer.Undecided undecided) {}
