package dev.sluice;

import dev.sluice.internal.destination.LineTarget;
import dev.sluice.internal.destination.LineTransport;
import dev.sluice.internal.destination.LogFile;
import dev.sluice.internal.destination.NilTransport;
import dev.sluice.internal.destination.StandardStream;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The destinations of the core. A null format stands for the client's. */
record BuiltInDestination(String name, Function<TransportHost, Transport> transport)
    implements Destination {
  static final Destination NIL = new BuiltInDestination("nil", NilTransport::new);

  static Destination stdout(@Nullable Format format) {
    return lines("stdout", format, host -> List.of(StandardStream.stdout(host)));
  }

  static Destination stderr(@Nullable Format format) {
    return lines("stderr", format, host -> List.of(StandardStream.stderr(host)));
  }

  static Destination split(@Nullable Format format) {
    return lines(
        "split", format, host -> List.of(StandardStream.stdout(host), StandardStream.stderr(host)));
  }

  static Destination file(Path path, @Nullable Format format) {
    Path absolute = Objects.requireNonNull(path, "path").toAbsolutePath();
    return lines("file", format, host -> List.of(LogFile.checked(absolute)));
  }

  @Override
  public Transport open(TransportHost host) {
    return transport.apply(host);
  }

  private static Destination lines(
      String name, @Nullable Format format, Function<TransportHost, List<LineTarget>> targets) {
    return new BuiltInDestination(
        name,
        host ->
            new LineTransport(
                name,
                host,
                format == null ? host.format() : format.factory(),
                targets.apply(host)));
  }
}
