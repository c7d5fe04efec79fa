package dev.sluice.netty.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.FileRegion;
import io.netty.handler.codec.http2.Http2Connection;
import io.netty.handler.codec.http2.Http2ConnectionAdapter;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2Stream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Ends each request's log by the HTTP/2 frames that leave its connection, for a server whose
 * streams have no channel of their own. One for each connection; its state is the event loop's.
 */
public final class FrameTap extends ChannelOutboundHandlerAdapter {
  private static final String NAME = "sluice.frameTap";

  // RFC 9113, section 4.1: length, type, flags and stream.
  private static final int HEADER_BYTES = 9;
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int END_STREAM = 1;

  /** What the frames do not tell without being decoded. */
  public interface Response {
    /**
     * Notes on the log how the response ends, and says how far it is with so many bytes of body.
     */
    Progress progress(long bodyBytes);

    /** Hears of each frame of headers: an interim response, the head or the trailers. */
    default void onHeaders() {}
  }

  private static final class Stream {
    final RequestLog log;
    final Response response;
    long bodyBytes;

    Stream(RequestLog log, Response response) {
      this.log = log;
      this.response = response;
    }

    Progress progress() {
      return response.progress(bodyBytes);
    }
  }

  private final Map<Integer, Stream> open = new HashMap<>();

  private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
  private int payloadLeft;

  /** The stream whose last frame is being written. */
  private @Nullable Stream ending;

  private FrameTap() {}

  /**
   * Follows a stream. Any thread may call this, before the response starts. Returns false if the
   * channel has no HTTP/2 connection.
   */
  public static boolean follow(Channel channel, int streamId, RequestLog log, Response response) {
    ChannelHandlerContext codec = channel.pipeline().context(Http2ConnectionHandler.class);
    if (codec == null) {
      return false;
    }
    Runnable start = () -> start(codec, streamId, new Stream(log, response));
    if (channel.eventLoop().inEventLoop()) {
      start.run();
    } else {
      channel.eventLoop().execute(start);
    }
    return true;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The result goes to the promise.
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (message instanceof ByteBuf bytes) {
      read(bytes);
    } else if (message instanceof FileRegion file) {
      payloadLeft -= (int) file.count();
    }
    Stream last = payloadLeft == 0 ? ending : null;
    ending = last == null ? ending : null;
    context.write(
        message,
        last == null ? promise : DelayedWrites.ending(last.log, last.progress(), context, promise));
  }

  private static void start(ChannelHandlerContext codec, int id, Stream stream) {
    Http2Connection connection = ((Http2ConnectionHandler) codec.handler()).connection();
    if (codec.isRemoved() || connection.stream(id) == null) {
      stream.log.abort(stream.progress());
      return;
    }
    FrameTap tap = (FrameTap) codec.pipeline().get(NAME);
    if (tap == null) {
      tap = new FrameTap();
      codec.pipeline().addBefore(codec.name(), NAME, tap);
      connection.addListener(tap.new Closings());
    }
    tap.open.put(id, stream);
    Future<?> timer =
        codec
            .executor()
            .schedule(
                () -> stream.log.reportInProgress(stream.progress()),
                stream.log.inProgressAfter(),
                NANOSECONDS);
    stream.log.whenEnded(() -> timer.cancel(false));
  }

  /** The codec writes each frame whole before it returns, so this starts at a frame's start. */
  private void read(ByteBuf bytes) {
    for (int at = bytes.readerIndex(); at < bytes.writerIndex(); ) {
      if (payloadLeft > 0) {
        int skipped = Math.min(payloadLeft, bytes.writerIndex() - at);
        at += skipped;
        payloadLeft -= skipped;
      } else if (!header.put(bytes.getByte(at++)).hasRemaining()) {
        onFrame();
        header.clear();
      }
    }
  }

  private void onFrame() {
    payloadLeft = header.getInt(0) >>> Byte.SIZE;
    int type = header.get(3);
    int id = header.getInt(5) & Integer.MAX_VALUE;
    Stream stream = type == DATA || type == HEADERS ? open.get(id) : null;
    if (stream == null) {
      return;
    }
    if (type == DATA) {
      stream.bodyBytes += payloadLeft;
    } else {
      stream.response.onHeaders();
    }
    if ((header.get(4) & END_STREAM) != 0) {
      open.remove(id);
      if (stream.log.awaitsDelivery()) {
        // To hold this frame would hold the other streams' too, whose headers must keep their
        // order.
        stream.log.finishWithoutWaiting(stream.progress(), "Vert.x with HTTP/2");
      } else {
        if (ending != null) { // It shares this buffer.
          ending.log.finish(ending.progress());
        }
        ending = stream;
      }
    }
  }

  private final class Closings extends Http2ConnectionAdapter {
    @Override
    public void onStreamClosed(Http2Stream closed) {
      Stream stream = open.remove(closed.id());
      if (stream != null) {
        stream.log.abort(stream.progress());
      }
    }
  }
}
