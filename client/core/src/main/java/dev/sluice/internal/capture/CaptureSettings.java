package dev.sluice.internal.capture;

import dev.sluice.internal.config.Environment;

/** The settings that apply on the caller's thread. */
public record CaptureSettings(
    String logId,
    Environment environment,
    boolean fillFromContext,
    boolean sourceLocation,
    ErrorReports errorReports) {}
