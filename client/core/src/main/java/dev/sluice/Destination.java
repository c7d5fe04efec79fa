package dev.sluice;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.output.LineDestination;
import dev.sluice.internal.output.NilDestination;
import dev.sluice.internal.output.SinkDestination;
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
    return LineDestination.stdout(null);
  }

  static Destination stdout(Format format) {
    return LineDestination.stdout(format.factory());
  }

  static Destination stderr() {
    return LineDestination.stderr(null);
  }

  static Destination stderr(Format format) {
    return LineDestination.stderr(format.factory());
  }

  /** Writes WARNING and above to standard error, and the rest to standard output. */
  static Destination split() {
    return LineDestination.split(null);
  }

  static Destination split(Format format) {
    return LineDestination.split(format.factory());
  }

  /** Appends to a file. It creates the folders, follows a rotation, and waits out a full disk. */
  static Destination file(Path path) {
    return LineDestination.file(path, null);
  }

  static Destination file(Path path, Format format) {
    return LineDestination.file(path, format.factory());
  }

  /** Counts entries as delivered, and discards them. */
  static Destination nil() {
    return NilDestination.INSTANCE;
  }

  /** Hands batches to your own code. */
  static Destination of(LogSink sink) {
    return new SinkDestination(requireNonNull(sink, "sink"));
  }

  /**
   * Returns its name in statistics and reports, unless {@link DestinationOptions#name} gives one.
   */
  String name();

  /** For the client's use: its types are internal, so neither call nor implement it. */
  Transport open(TransportHost host);
}
