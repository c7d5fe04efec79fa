package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.internal.config.Service;
import org.jspecify.annotations.Nullable;

/**
 * What went wrong, and where. Each encoder writes it in its own form.
 *
 * @param location only where there are no frames to tell it
 * @param request the one that was being handled
 */
public record ErrorEvent(
    Service service,
    @Nullable ThrowableSnapshot thrown,
    @Nullable SourceLocation location,
    @Nullable HttpRequestInfo request) {}
