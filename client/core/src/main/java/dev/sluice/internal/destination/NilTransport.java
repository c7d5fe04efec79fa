package dev.sluice.internal.destination;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.util.List;

/** Acknowledges everything. */
public record NilTransport(TransportHost host) implements Transport {
  @Override
  public Attempt send(List<Entry> batch) {
    host.wakeWriter();
    return () -> Outcome.STORED;
  }

  @Override
  public void close() {}
}
