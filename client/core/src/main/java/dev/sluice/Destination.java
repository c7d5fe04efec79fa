package dev.sluice;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.destination.SinkTransport;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.nio.file.Path;

/**
 * Where a client's entries go. Take one from these factories or from {@code
 * CloudLogging.builder()}. It is only a description, so one can serve several clients.
 *
 * <p>Without a format, {@code LOG_CONVERTER} decides; and without that, a terminal gets the console
 * format and anything else Google JSON.
 */
public interface Destination {
  static Destination stdout() {
    return BuiltInDestination.stdout(null);
  }

  static Destination stdout(Format format) {
    return BuiltInDestination.stdout(requireNonNull(format, "format"));
  }

  static Destination stderr() {
    return BuiltInDestination.stderr(null);
  }

  static Destination stderr(Format format) {
    return BuiltInDestination.stderr(requireNonNull(format, "format"));
  }

  /** Writes WARNING and above to standard error, and the rest to standard output. */
  static Destination split() {
    return BuiltInDestination.split(null);
  }

  static Destination split(Format format) {
    return BuiltInDestination.split(requireNonNull(format, "format"));
  }

  /** Appends to a file. It creates the folders, follows a rotation, and waits out a full disk. */
  static Destination file(Path path) {
    return BuiltInDestination.file(path, null);
  }

  static Destination file(Path path, Format format) {
    return BuiltInDestination.file(path, requireNonNull(format, "format"));
  }

  /** Counts entries as delivered, and discards them. */
  static Destination nil() {
    return BuiltInDestination.NIL;
  }

  /** Hands batches to your own code. */
  static Destination of(LogSink sink) {
    requireNonNull(sink, "sink");
    return new BuiltInDestination("sink", host -> new SinkTransport(sink, host));
  }

  /**
   * Returns its name in statistics and reports, unless {@link DestinationOptions#name} gives one.
   */
  String name();

  /** For the client's use: its types are internal, so neither call nor implement it. */
  Transport open(TransportHost host);
}
