package dev.sluice.grpc.internal.wire;

import dev.sluice.internal.protobuf.WireBuffer;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/**
 * Lends a buffer to gRPC, which copies it into its frames in one piece and then closes the stream.
 * A call that is cancelled before that leaves the buffer to the garbage collector.
 */
public final class EncodedRequest extends ByteArrayInputStream implements KnownLength, Drainable {
  private final WireBuffer buffer;
  private final Consumer<WireBuffer> owner;
  private boolean returned;

  public EncodedRequest(WireBuffer buffer, Consumer<WireBuffer> owner) {
    super(buffer.array(), 0, buffer.size());
    this.buffer = buffer;
    this.owner = owner;
  }

  @Override
  public int drainTo(OutputStream target) throws IOException {
    return (int) transferTo(target);
  }

  @Override
  public synchronized void close() {
    if (!returned) {
      returned = true;
      pos = count;
      owner.accept(buffer);
    }
  }
}
