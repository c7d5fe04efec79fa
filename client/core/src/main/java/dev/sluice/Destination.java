package dev.sluice;

import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;

/**
 * Where a client's entries go. Take one from a factory such as {@code CloudLogging.builder()}. It
 * is only a description, so one can serve several clients, each with its own connection.
 */
public interface Destination {
  /** For the client's use: its types are internal, so neither call nor implement it. */
  Transport open(TransportHost host);
}
