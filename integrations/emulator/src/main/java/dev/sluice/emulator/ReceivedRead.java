package dev.sluice.emulator;

import com.google.protobuf.Message;
import java.util.Map;

/**
 * One call that lists or tails, as it arrived.
 *
 * @param request a {@code ListLogEntriesRequest}, {@code TailLogEntriesRequest} or {@code
 *     ListLogsRequest}
 * @param headers its text headers, by lowercase name
 */
public record ReceivedRead(Message request, Map<String, String> headers) {}
