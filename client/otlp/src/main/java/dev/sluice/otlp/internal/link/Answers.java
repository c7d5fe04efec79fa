package dev.sluice.otlp.internal.link;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.sluice.internal.protobuf.FieldReader;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.otlp.internal.setup.OtlpSettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what both protocols' answers have in common, and puts them in words. Writer thread only.
 */
final class Answers {
  /** A longer response is not read. */
  static final int MOST_BYTES = 1 << 20;

  static final String CHECK_CREDENTIALS =
      " Check the headers, or the client certificate, that the receiver expects.";

  private static final int PARTIAL_SUCCESS = 1;
  private static final int REJECTED_RECORDS = 1;
  private static final int ERROR_MESSAGE = 2;

  private static final int STATUS_MESSAGE = 2;
  private static final int STATUS_DETAILS = 3;
  private static final int ANY_TYPE_URL = 1;
  private static final int ANY_VALUE = 2;
  private static final int RETRY_DELAY = 1;
  private static final int DURATION_SECONDS = 1;
  private static final int DURATION_NANOS = 2;

  /** A receiver that asks for more is asked again after this. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private static final long WARNING_INTERVAL = MINUTES.toNanos(10);

  /** Only its words tell this refusal from a bad request or a used-up quota. */
  private static final Pattern TOO_LARGE =
      Pattern.compile("(?i)body too large|larger than max|exceeds maximum size");

  private final OtlpSettings settings;
  private final TransportHost host;
  private long warnedAt = System.nanoTime() - WARNING_INTERVAL;

  Answers(OtlpSettings settings, TransportHost host) {
    this.settings = settings;
    this.host = host;
  }

  /** Reads an {@code ExportLogsServiceResponse}. One that is malformed still said yes. */
  Outcome accepted(byte[] response, int records) {
    ByteBuffer partial = content(ByteBuffer.wrap(response), PARTIAL_SUCCESS);
    int rejected = (int) Math.max(0, Math.min(records, number(partial, REJECTED_RECORDS)));
    String message = text(partial, ERROR_MESSAGE);
    if (rejected == 0) {
      if (!message.isEmpty() && System.nanoTime() - warnedAt >= WARNING_INTERVAL) {
        host.report(problem("a warning", message, "").description());
        warnedAt = System.nanoTime();
      }
      return Outcome.STORED;
    }
    String which =
        rejected == records ? "" : " It does not say which, so the last ones count as failed.";
    Outcome.Problem problem =
        problem(rejected + " of " + records + " records rejected", message, which);
    Map<Integer, Outcome.Problem> except = new HashMap<>();
    for (int i = records - rejected; i < records; i++) {
      except.put(i, problem);
    }
    return new Outcome.Stored(except);
  }

  Outcome.Problem problem(String ending, String receiversWords, String cure) {
    return problem(ending, receiversWords, cure, null);
  }

  Outcome.Problem problem(String ending, String words, String cure, @Nullable Throwable cause) {
    String hidden = settings.headers.hideIn(words.replace(settings.address.query(), ""));
    String shown = Text.clip(hidden.strip(), Limits.NAME_BYTES);
    String sentence =
        "Sending to " + settings.address + " ended with " + ending + (shown.isEmpty() ? "" : ": ");
    return new Outcome.Problem(
        sentence + Text.printable(shown) + (shown.endsWith(".") ? "" : ".") + cure, cause);
  }

  /** For a receiver that has said when to come back. */
  static Outcome after(Duration wait, Outcome.Problem problem) {
    Duration bounded = wait.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : wait;
    return new Outcome.Unavailable(problem, false, bounded.isNegative() ? 0 : bounded.toNanos());
  }

  static boolean saysTooLarge(String receiversWords) {
    return TOO_LARGE.matcher(receiversWords).find();
  }

  /** Returns the message of a {@code google.rpc.Status}. */
  static String messageOf(byte[] status) {
    return text(ByteBuffer.wrap(status), STATUS_MESSAGE);
  }

  /** Returns the delay in the {@code RetryInfo} of a {@code google.rpc.Status}, if it has one. */
  static @Nullable Duration retryDelayOf(byte[] status) {
    try {
      for (FieldReader fields = new FieldReader(ByteBuffer.wrap(status)); fields.next(); ) {
        if (fields.number() == STATUS_DETAILS
            && text(fields.content(), ANY_TYPE_URL).endsWith("/google.rpc.RetryInfo")) {
          ByteBuffer delay = content(content(fields.content(), ANY_VALUE), RETRY_DELAY);
          return Duration.ofSeconds(number(delay, DURATION_SECONDS), number(delay, DURATION_NANOS));
        }
      }
    } catch (IOException | ArithmeticException malformed) {
      // Then it has none.
    }
    return null;
  }

  private static ByteBuffer content(ByteBuffer message, int number) {
    FieldReader field = find(message, number);
    return field == null ? ByteBuffer.allocate(0) : field.content();
  }

  private static String text(ByteBuffer message, int number) {
    FieldReader field = find(message, number);
    return field == null ? "" : field.text();
  }

  private static long number(ByteBuffer message, int number) {
    FieldReader field = find(message, number);
    return field == null ? 0 : field.varint();
  }

  private static @Nullable FieldReader find(ByteBuffer message, int number) {
    try {
      for (FieldReader fields = new FieldReader(message); fields.next(); ) {
        if (fields.number() == number) {
          return fields;
        }
      }
    } catch (IOException malformed) {
      // Then it has no such field.
    }
    return null;
  }
}
