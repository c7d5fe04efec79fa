package dev.sluice.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import org.junit.jupiter.api.Test;

class LivePrinterTest {
  private static final LogEntry REQUEST =
      LogEntry.newBuilder()
          .setLogName("requests")
          .setTrace("t")
          .setHttpRequest(HttpRequest.newBuilder().setRequestUrl("/orders/7"))
          .build();
  private static final LogEntry CHILD =
      LogEntry.newBuilder().setLogName("orders").setTrace("t").setTextPayload("found").build();

  private final StringBuilder out = new StringBuilder();
  private final LivePrinter printer = new LivePrinter(new Transcript(false, ""), out::append);

  @Test
  void entryThatItsRequestOvertook_isStillNested() {
    printer.add(REQUEST);
    tick(1);
    printer.add(CHILD);
    tick(2);

    assertThat(out).matches(".*/orders/7.*\n    .*found\n");
  }

  @Test
  void entryWithoutARequest_isPrintedInTheEnd() {
    printer.add(CHILD);
    tick(9);
    assertThat(out).isEmpty();

    tick(1);
    assertThat(out).endsWith("found trace=t\n");
  }

  @Test
  void callee_waitsForItsCaller_whoseEntriesItDoesNotTake() {
    printer.add(CHILD.toBuilder().setLogName("gateway").build());
    printer.add(REQUEST.toBuilder().setLogName("stock_requests").setInsertId("2").build());
    tick(5);
    printer.add(REQUEST.toBuilder().setLogName("gateway_requests").setInsertId("1").build());
    tick(3);

    assertThat(out).matches(".*gateway.*/orders/7.*\n    .*gateway.*found\n.*stock.*\n");
  }

  @Test
  void secondService_bringsNames_andTellsWhoseTheEarlierLinesWere() {
    printer.add(CHILD.toBuilder().clearTrace().build());
    tick(1);
    printer.add(CHILD.toBuilder().clearTrace().setLogName("stock").build());
    tick(1);

    assertThat(out.toString().replace("00:00:00.000 DEFAULT ", "").lines())
        .containsExactly("found", "--- The lines above are from orders", "[stock] found");
  }

  private void tick(int times) {
    for (int i = 0; i < times; i++) {
      printer.tick();
    }
  }
}
