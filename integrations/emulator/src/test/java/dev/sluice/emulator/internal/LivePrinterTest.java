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
  private final LivePrinter printer = new LivePrinter(out::append);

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

  private void tick(int times) {
    for (int i = 0; i < times; i++) {
      printer.tick();
    }
  }
}
