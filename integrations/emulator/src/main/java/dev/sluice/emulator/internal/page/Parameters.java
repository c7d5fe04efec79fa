package dev.sluice.emulator.internal.page;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;

/** The parameters in a request's address. An empty one counts as absent. */
final class Parameters {
  private final Map<String, String> values = new HashMap<>();

  Parameters(URI address) {
    if (address.getRawQuery() != null) {
      for (String pair : Splitter.on('&').split(address.getRawQuery())) {
        int equals = pair.indexOf('=');
        if (equals > 0) {
          values.put(
              pair.substring(0, equals), URLDecoder.decode(pair.substring(equals + 1), UTF_8));
        }
      }
    }
  }

  String text(String name) {
    return values.getOrDefault(name, "");
  }

  long number(String name, long otherwise) {
    String given = text(name);
    if (!given.matches("[0-9]{0,18}")) {
      throw new Refusal(HTTP_BAD_REQUEST, name + " must be a whole number, but was " + given);
    }
    return given.isEmpty() ? otherwise : Long.parseLong(given);
  }

  TimeRange range() {
    TimeRange range =
        new TimeRange(time("from", TimeRange.ALL.from()), time("to", TimeRange.ALL.to()));
    if (range.from() >= range.to()) {
      throw new Refusal(HTTP_BAD_REQUEST, "The time range must start before it ends");
    }
    return range;
  }

  private long time(String name, long otherwise) {
    String given = text(name);
    if (given.isEmpty()) {
      return otherwise;
    }
    Refusal malformed =
        new Refusal(
            HTTP_BAD_REQUEST,
            name + " must be a time such as 2030-01-31T12:00:00Z, but was " + given);
    // Years of four digits keep the histogram's arithmetic within a long.
    if (!Character.isDigit(given.charAt(0))) {
      throw malformed;
    }
    try {
      return Instant.parse(given).toEpochMilli();
    } catch (DateTimeParseException unparsable) {
      throw malformed;
    }
  }
}
