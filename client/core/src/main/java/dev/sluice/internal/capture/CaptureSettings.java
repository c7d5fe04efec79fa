package dev.sluice.internal.capture;

import dev.sluice.Severity;

/**
 * The settings that apply on the caller's thread.
 *
 * @param queueBytes the room in an empty queue, which even the largest entry must fit
 */
public record CaptureSettings(
    Severity level, boolean fillFromContext, boolean sourceLocation, long queueBytes) {}
