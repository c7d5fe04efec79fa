package dev.sluice.internal.destination;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Acknowledges everything. */
public final class NilTransport implements Transport {
  @Override
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    return CompletableFuture.completedFuture(Outcome.STORED);
  }

  @Override
  public void close() {}
}
