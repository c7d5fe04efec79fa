package dev.sluice.emulator.internal.page;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;

import dev.sluice.emulator.internal.query.QueryException;
import org.jspecify.annotations.Nullable;

/** A request that gets an HTTP error, with a message for the person who made it. */
final class Refusal extends RuntimeException {
  /** A fault in the query has a position, and perhaps a hint. */
  record Body(String error, @Nullable Integer position, @Nullable Hint hint) {}

  private final int status;
  private final transient Body body;

  Refusal(int status, String message) {
    this(status, new Body(message, null, null));
  }

  Refusal(QueryException fault, @Nullable Hint hint) {
    this(HTTP_BAD_REQUEST, new Body(String.valueOf(fault.getMessage()), fault.position(), hint));
  }

  private Refusal(int status, Body body) {
    super(body.error());
    this.status = status;
    this.body = body;
  }

  int status() {
    return status;
  }

  Body body() {
    return body;
  }
}
