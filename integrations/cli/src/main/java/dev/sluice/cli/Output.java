package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import org.jspecify.annotations.Nullable;

/** Standard output: in UTF-8, unbuffered, and not silent about a failed write. */
final class Output {
  /** The program that read the output has had enough, as {@code head} soon has. */
  static final class ClosedPipe extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final OutputStream stream;

  Output(OutputStream stream) {
    this.stream = stream;
  }

  void print(String text) {
    try {
      stream.write(text.getBytes(UTF_8));
      stream.flush();
    } catch (IOException failure) {
      String message = String.valueOf(failure.getMessage());
      if (message.contains("pipe") || message.equals(closedPipeMessage())) {
        throw new ClosedPipe();
      }
      throw new UncheckedIOException("Standard output cannot be written: " + message, failure);
    }
  }

  /** Java tells the cause only in the system's language, so this provokes it to learn the words. */
  private static @Nullable String closedPipeMessage() {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      }
      return null;
    } catch (IOException closed) {
      return closed.getMessage();
    }
  }
}
