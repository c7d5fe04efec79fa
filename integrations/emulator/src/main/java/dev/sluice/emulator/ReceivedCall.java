package dev.sluice.emulator;

import java.util.Map;

/**
 * One {@code WriteLogEntries} call as it arrived.
 *
 * @param entries how many entries it carried
 * @param bytes its uncompressed length
 * @param headers its text headers, by lowercase name
 */
public record ReceivedCall(int entries, int bytes, Map<String, String> headers) {}
