package dev.sluice;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.destination.LineTarget;
import dev.sluice.internal.destination.LineTransport;
import dev.sluice.internal.destination.LogFile;
import dev.sluice.internal.destination.NilTransport;
import dev.sluice.internal.destination.SinkTransport;
import dev.sluice.internal.destination.StandardStream;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where a client's entries go. Take one from these factories or from {@code
 * CloudLogging.builder()}. It is only a description, so one can serve several clients.
 *
 * <p>Without a format, {@code LOG_CONVERTER} decides; and without that, a terminal gets the console
 * format and anything else Google JSON.
 */
public interface Destination {
  static Destination stdout() {
    return lines("stdout", null, host -> List.of(StandardStream.stdout(host)));
  }

  static Destination stdout(Format format) {
    return lines(
        "stdout", requireNonNull(format, "format"), host -> List.of(StandardStream.stdout(host)));
  }

  static Destination stderr() {
    return lines("stderr", null, host -> List.of(StandardStream.stderr(host)));
  }

  static Destination stderr(Format format) {
    return lines(
        "stderr", requireNonNull(format, "format"), host -> List.of(StandardStream.stderr(host)));
  }

  /** Writes WARNING and above to standard error, and the rest to standard output. */
  static Destination split() {
    return lines("split", null, Destination::bothStreams);
  }

  static Destination split(Format format) {
    return lines("split", requireNonNull(format, "format"), Destination::bothStreams);
  }

  /** Appends to a file. It creates the folders, follows a rotation, and waits out a full disk. */
  static Destination file(Path path) {
    return lines("file", null, fileAt(path));
  }

  static Destination file(Path path, Format format) {
    return lines("file", requireNonNull(format, "format"), fileAt(path));
  }

  /** Counts entries as delivered, and discards them. */
  static Destination nil() {
    return named("nil", NilTransport::new);
  }

  /** Hands batches to your own code. */
  static Destination of(LogSink sink) {
    requireNonNull(sink, "sink");
    return named("sink", host -> new SinkTransport(sink, host));
  }

  /**
   * Returns its name in statistics and reports, unless {@link DestinationOptions#name} gives one.
   */
  String name();

  /** For the client's use: its types are internal, so neither call nor implement it. */
  Transport open(TransportHost host);

  /** A null format stands for the client's. */
  private static Destination lines(
      String name, @Nullable Format format, Function<TransportHost, List<LineTarget>> targets) {
    return named(
        name,
        host ->
            new LineTransport(
                name,
                host,
                format == null ? host.format() : format.factory(),
                targets.apply(host)));
  }

  private static List<LineTarget> bothStreams(TransportHost host) {
    return List.of(StandardStream.stdout(host), StandardStream.stderr(host));
  }

  private static Function<TransportHost, List<LineTarget>> fileAt(Path path) {
    Path absolute = requireNonNull(path, "path").toAbsolutePath();
    return host -> List.of(LogFile.checked(absolute));
  }

  private static Destination named(String name, Function<TransportHost, Transport> transport) {
    record BuiltIn(@Override String name, Function<TransportHost, Transport> transport)
        implements Destination {
      @Override
      public Transport open(TransportHost host) {
        return transport.apply(host);
      }
    }
    return new BuiltIn(name, transport);
  }
}
