package dev.sluice.internal.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Destination;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A destination that takes lines.
 *
 * @param format null for the client's
 * @param outputs makes the place for entries below WARNING and, if it is another, the one for the
 *     rest
 */
public record LineDestination(
    String name, LineFormat.@Nullable Factory format, Supplier<List<LineOutput>> outputs)
    implements Destination {
  public static Destination stdout(LineFormat.@Nullable Factory format) {
    return new LineDestination("stdout", format, () -> List.of(StreamOutput.stdout()));
  }

  public static Destination stderr(LineFormat.@Nullable Factory format) {
    return new LineDestination("stderr", format, () -> List.of(StreamOutput.stderr()));
  }

  public static Destination split(LineFormat.@Nullable Factory format) {
    return new LineDestination(
        "split", format, () -> List.of(StreamOutput.stdout(), StreamOutput.stderr()));
  }

  public static Destination file(Path path, LineFormat.@Nullable Factory format) {
    Path absolute = requireNonNull(path, "path").toAbsolutePath();
    return new LineDestination("file", format, () -> List.of(FileOutput.checked(absolute)));
  }

  @Override
  public Transport open(TransportHost host) {
    return new LineTransport(
        name, host.client(), requireNonNullElse(format, host.client().format()), outputs.get());
  }
}
