package dev.sluice.netty.internal;

import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.GrpcStatus;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufHolder;
import io.netty.channel.FileRegion;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.stream.ChunkedInput;

/**
 * Counts one request's messages, and knows the one that completes its response. Event loop only.
 */
final class NettyExchange {
  private static final int SWITCHING_PROTOCOLS = 101;
  private static final long UNKNOWN = -1;

  final RequestLog log;
  private final boolean headOnly;
  private int status;
  private long requestBodyBytes;
  private long headBytes;
  private long bodyBytes;
  private long promisedBodyBytes = UNKNOWN;

  NettyExchange(RequestLog log, boolean headOnly) {
    this.log = log;
    this.headOnly = headOnly;
  }

  void noteRead(Object message) {
    requestBodyBytes += sizeOf(message);
  }

  /**
   * Returns true if the client has the whole response once it has this message. With a {@code
   * Content-Length} that can be before the framework's last, and the client may hang up in between.
   */
  boolean noteWritten(Object message) {
    if (message instanceof HttpResponse head) {
      int code = head.status().code();
      if (code < 200 && code != SWITCHING_PROTOCOLS) {
        return false;
      }
      noteHead(head, code);
    }
    if (status == 0) {
      return false; // The tail of the previous response.
    }
    if (message instanceof LastHttpContent last) {
      log.grpcStatus(last.trailingHeaders().get(GrpcStatus.HEADER));
    }
    bodyBytes += headOnly ? 0 : sizeOf(message);
    return !isUpgraded() && (message instanceof LastHttpContent || bodyBytes == promisedBodyBytes);
  }

  /** A WebSocket's normal end is that its connection closes. */
  boolean isUpgraded() {
    return status == SWITCHING_PROTOCOLS;
  }

  Progress progress() {
    return new Progress(status, requestBodyBytes, headBytes + bodyBytes);
  }

  private void noteHead(HttpResponse head, int code) {
    if (!head.headers().contains(Propagation.REQUEST_ID)) { // A handler may have replaced them all.
      head.headers().set(Propagation.REQUEST_ID, log.requestId());
    }
    status = code;
    log.grpcStatus(head.headers().get(GrpcStatus.HEADER));
    headBytes = HeaderSizes.STATUS_LINE + HeaderSizes.of(head.headers().iteratorCharSequence());
    try {
      promisedBodyBytes =
          headOnly || code == 204 || code == 304 ? 0 : HttpUtil.getContentLength(head, UNKNOWN);
    } catch (IllegalArgumentException notOursToJudge) {
      promisedBodyBytes = UNKNOWN;
    }
  }

  private static long sizeOf(Object message) {
    if (message instanceof ByteBufHolder holder) {
      return holder.content().readableBytes();
    }
    if (message instanceof ByteBuf bytes) {
      return bytes.readableBytes();
    }
    if (message instanceof FileRegion file) {
      return file.count();
    }
    return message instanceof ChunkedInput<?> chunks ? Math.max(0, chunks.length()) : 0;
  }
}
