package dev.sluice.internal.transport;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Service;
import org.jspecify.annotations.Nullable;

/**
 * What all of a client's transports are told.
 *
 * @param logId the log for entries that name none
 * @param service null unless the code has set it
 */
public record ClientIdentity(
    String name, String logId, Environment environment, @Nullable Service service) {}
