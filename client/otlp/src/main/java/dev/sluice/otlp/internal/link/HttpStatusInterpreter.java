package dev.sluice.otlp.internal.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.transport.Outcome;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads what a response means for its batch, by the specification's table of what is retried. */
final class HttpStatusInterpreter {
  private final Answers answers;

  HttpStatusInterpreter(Answers answers) {
    this.answers = answers;
  }

  Outcome of(HttpResponse response, int records) {
    int status = response.status();
    String type = response.header("content-type").toLowerCase(Locale.ROOT);
    if (status / 100 == 2) {
      return success(response, type, records);
    }
    String words = wordsOf(response, type);
    Outcome.Problem problem = answers.problem("HTTP " + status, words, cure(status));
    if (status == 429 || status == 502 || status == 503 || status == 504) {
      Duration wait = retryAfter(response.header("retry-after"));
      return wait == null
          ? new Outcome.Unavailable(problem, status == 429)
          : Answers.after(wait, problem);
    }
    // The collector answers 400 where the specification has 413.
    return status == 413 || (status == 400 && Answers.saysTooLarge(words))
        ? new Outcome.TooLarge(problem)
        : new Outcome.Rejected(problem);
  }

  private Outcome success(HttpResponse response, String type, int records) {
    byte[] body = response.body();
    if (body == null) {
      return new Outcome.Rejected(
          answers.problem("a response of more than " + Answers.MOST_BYTES + " bytes", "", ""));
    }
    if (type.startsWith("text/html") && body.length > 0) {
      return new Outcome.Rejected(
          answers.problem("a web page", "", " Check that the endpoint is a receiver of OTLP."));
    }
    return isText(type) ? Outcome.STORED : answers.accepted(body, records);
  }

  /** A proxy answers in text. Its pages say no more than their status. */
  private static String wordsOf(HttpResponse response, String type) {
    byte[] body = response.body();
    if (body == null || type.startsWith("text/html")) {
      return "";
    }
    return isText(type) ? new String(body, UTF_8) : Answers.messageOf(body);
  }

  private static boolean isText(String type) {
    return type.startsWith("text/") || type.contains("json");
  }

  private static String cure(int status) {
    return switch (status) {
      case 301, 302, 303, 307, 308 ->
          " Sluice follows no redirect, so set the endpoint to where it leads.";
      case 401, 403 -> Answers.CHECK_CREDENTIALS;
      case 404, 405 -> " Check the endpoint's path, and that the receiver has a pipeline for logs.";
      default -> "";
    };
  }

  private static @Nullable Duration retryAfter(String header) {
    if (header.matches("\\d{1,18}")) {
      return Duration.ofSeconds(Long.parseLong(header));
    }
    try {
      return Duration.between(
          Instant.now(), ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME));
    } catch (DateTimeException absentOrMalformed) {
      return null;
    }
  }
}
