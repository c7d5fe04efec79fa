package dev.sluice.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LogClient;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Reads the input as bytes that leave a connection, and as a recipe for whole frames that are cut
 * into buffers anywhere. Every byte must pass unchanged, and each request end with its last frame.
 */
public final class FrameTapFuzzTarget {
  private static final List<Integer> STREAMS = List.of(1, 3, 5);
  private static final RequestLogger REQUESTS =
      ClientAccess.requestsOf(
          RequestLogging.of(
              LogClient.builder("fuzz")
                  .environment(Map.of("LOG_DESTINATION", "nil"))
                  .flushOnExit(false)
                  .build()));

  private FrameTapFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws Http2Exception {
    send(input, input);

    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    Map<Integer, Long> bodies = new HashMap<>();
    Map<Integer, Long> ended = new HashMap<>();
    for (int at = 0; at + 3 <= input.length; at += 3) {
      int type = input[at] & 3;
      int flags = input[at] >> 2 & 7;
      int stream = input[at + 1] & 7;
      byte[] payload = Arrays.copyOf(input, 2 * (input[at + 2] & 0xFF));
      frames.writeBytes(
          ByteBuffer.allocate(9)
              .putInt(payload.length << 8 | type)
              .put((byte) flags)
              .putInt(stream)
              .array());
      frames.writeBytes(payload);
      // Only DATA and HEADERS can end a stream. In other types, that bit means something else.
      if (type <= 1 && STREAMS.contains(stream) && !ended.containsKey(stream)) {
        long body = bodies.merge(stream, type == 0 ? (long) payload.length : 0, Long::sum);
        if ((flags & 1) != 0) {
          ended.put(stream, body);
        }
      }
    }
    assertThat(send(frames.toByteArray(), input)).isEqualTo(ended);
  }

  /** Returns the size of the body for each stream whose request has ended. */
  private static Map<Integer, Long> send(byte[] bytes, byte[] cuts) throws Http2Exception {
    Http2ConnectionHandler codec =
        new Http2ConnectionHandlerBuilder()
            .server(true)
            .frameListener(new Http2FrameAdapter())
            .build();
    EmbeddedChannel channel = new EmbeddedChannel(codec);
    channel.releaseOutbound(); // Its own settings.
    Map<Integer, Long> ended = new HashMap<>();
    for (int stream : STREAMS) {
      codec.connection().remote().createStream(stream, true);
      RequestLog log =
          REQUESTS.begin(
              new RawRequest(
                  new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/"), channel),
              LogContext.empty());
      AtomicLong body = new AtomicLong();
      log.whenEnded(() -> ended.put(stream, body.get()));
      FrameTap.follow(
          channel, stream, log, size -> new Progress(200, 0, body.updateAndGet(old -> size)));
    }

    for (int at = 0, piece = 0; at < bytes.length; piece++) {
      int length = Math.min(bytes.length - at, 1 + (cuts[piece % cuts.length] & 0xFF));
      channel.pipeline().context(codec).writeAndFlush(Unpooled.wrappedBuffer(bytes, at, length));
      at += length;
    }
    ByteArrayOutputStream passed = new ByteArrayOutputStream();
    for (ByteBuf next; (next = channel.readOutbound()) != null; next.release()) {
      passed.writeBytes(ByteBufUtil.getBytes(next));
    }
    assertThat(passed.toByteArray()).isEqualTo(bytes);

    Map<Integer, Long> beforeClose = Map.copyOf(ended);
    channel.pipeline().context(codec).close();
    channel.finishAndReleaseAll();
    assertThat(ended).as("the rest end with their connection").containsOnlyKeys(STREAMS);
    return beforeClose;
  }
}
