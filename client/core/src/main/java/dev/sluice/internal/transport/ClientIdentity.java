package dev.sluice.internal.transport;

import dev.sluice.internal.config.Environment;

/**
 * What all of a client's transports are told.
 *
 * @param logId the log for entries that name none
 */
public record ClientIdentity(String name, String logId, Environment environment) {}
