package dev.sluice.internal.output;

import dev.sluice.Destination;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Acknowledges everything. */
public final class NilDestination implements Destination, Transport {
  public static final Destination INSTANCE = new NilDestination();

  private NilDestination() {}

  @Override
  public String name() {
    return "nil";
  }

  @Override
  public Transport open(TransportHost host) {
    return this;
  }

  @Override
  public CompletableFuture<Outcome> send(List<Entry> batch) {
    return CompletableFuture.completedFuture(Outcome.STORED);
  }

  @Override
  public void close() {}
}
