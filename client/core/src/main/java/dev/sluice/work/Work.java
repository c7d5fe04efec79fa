package dev.sluice.work;

import com.google.errorprone.annotations.CheckReturnValue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Describes a message or a job for {@link WorkLogging}. Immutable: each method returns a copy. None
 * of them throws, so that a strange message cannot fail for the sake of its log.
 */
@CheckReturnValue
public final class Work {
  final String name;
  final @Nullable String id;
  final int attempt;
  final Function<String, @Nullable String> headers;

  private Work(
      String name, @Nullable String id, int attempt, Function<String, @Nullable String> headers) {
    this.name = name;
    this.id = id;
    this.attempt = attempt;
    this.headers = headers;
  }

  /** Takes a name of few kinds, as a route is: {@code orders process}, without the order's id. */
  public static Work named(String name) {
    return new Work(String.valueOf(name), null, 0, header -> null);
  }

  /** Sets what tells this message or run from the others. */
  public Work id(@Nullable String id) {
    return new Work(name, id, attempt, headers);
  }

  /** Sets which attempt this is, from 1 on. A lower number means that it is unknown. */
  public Work attempt(int attempt) {
    return new Work(name, id, attempt, headers);
  }

  /**
   * Sets where the trace and the request id are looked up, when the work begins. The function gives
   * null for a header that is absent, and base64 for a binary one. If it throws, that header counts
   * as absent.
   */
  public Work headers(Function<String, @Nullable String> headers) {
    return new Work(name, id, attempt, headers);
  }

  @Override
  public String toString() {
    return "Work[" + name + (id == null ? "" : " " + id) + "]";
  }
}
