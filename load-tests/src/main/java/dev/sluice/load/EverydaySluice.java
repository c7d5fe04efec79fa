package dev.sluice.load;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.logback.SluiceAppender;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;

/**
 * Makes one kind of call with {@code log}, which cannot wait, so it pauses before the queue fills.
 */
final class EverydaySluice implements Side {
  private static final Everyday KIND = Everyday.chosen();
  private static final int CALLS_BETWEEN_LOOKS = KIND.name().endsWith("EXCEPTION") ? 128 : 1024;

  private final LogClient client;
  private final ReactiveLogger log;
  private final Logger slf4j = LogbackLoggers.measured();

  EverydaySluice(LogClient.Builder builder) {
    if (KIND == Everyday.REDACTED) {
      builder.redaction(Redaction.none().keys("password", "token").patterns(Sensitive.values()));
    }
    this.client = builder.build();
    this.log = client.logger(StandardEntry.TOPIC);
    LogbackLoggers.attach(new SluiceAppender(client));
  }

  @Override
  public void log(int id) {
    Everyday kind = KIND.of(id);
    switch (kind) {
      case STANDARD ->
          StandardEntry.fill(log.atInfo(), id)
              .context(StandardEntry.CONTEXT)
              .log(StandardEntry.MESSAGE);
      case SLF4J -> slf4j.info(Everyday.TEMPLATE, id, Everyday.customer(id));
      case RECORD ->
          log.atInfo()
              .field("order", Everyday.order(id))
              .context(Everyday.context(id))
              .log(StandardEntry.MESSAGE);
      case EXCEPTION, NEW_EXCEPTION ->
          log.atError().cause(kind.failure()).context(Everyday.context(id)).log(Everyday.FAILED);
      default ->
          log.atInfo()
              .field("orderId", id)
              .field("customer", Everyday.customer(id))
              .field("currency", Everyday.currency(id))
              .field("total", Everyday.total(id))
              .field("express", id % 2 == 0)
              .context(Everyday.context(id))
              .log(Everyday.TEMPLATE, id, Everyday.customer(id));
    }
  }

  @Override
  public void logAll(int count) {
    for (int id = 0; id < count; id++) {
      while (id % CALLS_BETWEEN_LOOKS == 0 && isNearlyFull(client.stats())) {
        LockSupport.parkNanos(1_000_000);
      }
      log(id);
    }
  }

  @Override
  public void flush() {
    client.flush().block();
  }

  private static boolean isNearlyFull(LogStats stats) {
    return stats.pending() > 40_000 || stats.pendingBytes() > 20 << 20;
  }
}
