package com.example.system;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.emulator.LoggingEmulator;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Flux;

class ShopTest {
  private static final int CHECKOUTS = 200;

  /** The log and the message of each entry. A number sign stands for the order. */
  private static final String PLACED =
      """
      gateway_requests: POST /orders/#/checkout 200
      orders_requests: POST /orders/#/checkout 200
      orders: checking out order #
      payments_requests: POST /payments/# 200
      payments: charging order #
      bank_requests: POST /shop.Bank/Authorise 200 for #
      bank: booked order #
      payments: charged order #
      orders: sent the receipt for order #
      shipping_requests: orders process completed for #
      shipping: packing order #
      """;

  private static final String FAILED =
      """
      gateway_requests: POST /orders/#/checkout 502
      orders_requests: POST /orders/#/checkout 502
      orders: checking out order #
      payments_requests: POST /payments/# 502
      payments: charging order #
      bank_requests: POST /shop.Bank/Authorise 500 INTERNAL for #
      bank: cannot book order #
      payments: the bank failed on order #
      orders: order # is not paid
      """;

  @Test
  @Timeout(300)
  void overlappingCheckouts_haveAllTheirEntriesUnderTheirOwnTrace() throws IOException {
    List<List<String>> expected =
        IntStream.rangeClosed(1, CHECKOUTS).mapToObj(ShopTest::entriesOf).toList();
    List<LogEntry> entries;
    try (LoggingEmulator emulator = LoggingEmulator.start()) {
      Shop shop = new Shop(emulator.environment());
      try {
        Flux.range(1, CHECKOUTS).flatMap(shop::checkOut, CHECKOUTS).blockLast();
        emulator.awaitEntries(expected.stream().mapToInt(List::size).sum(), Duration.ofMinutes(1));
      } finally {
        shop.stop();
      }
      entries = emulator.entries();
    }

    Collection<List<LogEntry>> traces =
        entries.stream().collect(groupingBy(LogEntry::getTrace)).values();
    assertThat(traces.stream().map(ShopTest::describe))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(entries.stream().collect(groupingBy(ShopTest::requestId)).values())
        .containsExactlyInAnyOrderElementsOf(traces);
  }

  private static List<String> entriesOf(int order) {
    return (order == Bank.FAILING_ORDER ? FAILED : PLACED)
        .replace("#", String.valueOf(order))
        .lines()
        .sorted()
        .toList();
  }

  private static List<String> describe(List<LogEntry> trace) {
    return trace.stream().map(ShopTest::describe).sorted().toList();
  }

  private static String describe(LogEntry entry) {
    Map<String, Value> fields = entry.getJsonPayload().getFieldsMap();
    return entry.getLogName().replaceAll(".*/", "")
        + ": "
        + fields.get("message").getStringValue().lines().findFirst().orElseThrow()
        + (fields.containsKey("order") ? " for " + fields.get("order").getStringValue() : "");
  }

  private static String requestId(LogEntry entry) {
    return entry.getLabelsOrDefault("request_id", "");
  }
}
