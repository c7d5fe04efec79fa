package dev.sluice.load;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The kinds of call that services make, and the values that every side logs for them. */
enum Everyday {
  STANDARD("Standard"),
  VARIED("Varied"),
  SLF4J("SLF4J"),
  RECORD("Record"),
  EXCEPTION("Exception"),
  NEW_EXCEPTION("New exception"),
  REDACTED("Redacted"),
  MIX("Mix");

  static final String TEMPLATE = "order {} accepted for {}";
  static final String FAILED = "order failed";

  record Item(String sku, int quantity) {}

  record Order(int id, String customer, Instant placedAt, List<Item> items) {}

  /** Enough different values that no cache of recent ones could hold them. */
  private static final int VALUES = 4096;

  private static final int FRAMES = 60;
  private static final Random RANDOM = new Random(16);
  private static final List<String> CUSTOMERS =
      values(() -> "c-" + (10_000 + RANDOM.nextInt(90_000)));
  private static final List<String> CURRENCIES = List.of("EUR", "USD", "GBP");
  private static final List<LogContext> CONTEXTS =
      values(
          () ->
              LogContext.empty()
                  .withTrace(TraceContext.random())
                  .withLabel("tenant", "t-" + RANDOM.nextInt(100))
                  .withLabel("region", "eu"));
  private static final List<Order> ORDERS =
      values(
          () ->
              new Order(
                  RANDOM.nextInt(1_000_000),
                  customer(RANDOM.nextInt(VALUES)),
                  Instant.now().minusMillis(RANDOM.nextInt(1_000_000)),
                  List.of(
                      new Item("kettle-" + RANDOM.nextInt(100), 1),
                      new Item("cup-" + RANDOM.nextInt(100), 4))));

  @SuppressWarnings("StaticAssignmentOfThrowable") // It is only logged.
  private static final Throwable FAILURE = newFailure();

  final String title;

  Everyday(String title) {
    this.title = title;
  }

  /** Returns the kind that the property {@code call} names. */
  static Everyday chosen() {
    return valueOf(System.getProperty("call", STANDARD.name()));
  }

  /**
   * Of a hundred calls in the mix, 50 are varied, 30 go through SLF4J, 19 have a record and one an
   * exception.
   */
  Everyday of(int id) {
    int place = id % 100 * 37 % 100;
    return this != MIX
        ? this
        : place < 50 ? VARIED : place < 80 ? SLF4J : place < 99 ? RECORD : NEW_EXCEPTION;
  }

  static String customer(int id) {
    return CUSTOMERS.get(id % VALUES);
  }

  static String currency(int id) {
    return CURRENCIES.get(id % CURRENCIES.size());
  }

  static double total(int id) {
    return id % 50_000 / 100.0;
  }

  /** Every fourth entry has another trace. */
  static LogContext context(int id) {
    return CONTEXTS.get(id / 4 % VALUES);
  }

  static Order order(int id) {
    return ORDERS.get(id % VALUES);
  }

  /**
   * Returns an exception of 60 frames with a cause: the same one again, or one that is made now.
   */
  Throwable failure() {
    return this == EXCEPTION ? FAILURE : newFailure();
  }

  private static Throwable newFailure() {
    // The producer's own frames make up the rest.
    return failAt(FRAMES - 12);
  }

  private static Throwable failAt(int depth) {
    return depth > 0 ? failAt(depth - 1) : new IllegalStateException("card declined", connect());
  }

  private static Throwable connect() {
    return new IOException("connection reset");
  }

  private static <T> List<T> values(Supplier<T> next) {
    return Stream.generate(next).limit(VALUES).toList();
  }
}
