package dev.sluice.netty.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpServerCodec;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Ends each request's log by what happens on its channel. Only there is the status final, and a
 * finished response distinct from a cancelled one. One for each channel; its state is the event
 * loop's.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each result goes to a listener or a promise.
public final class ResponseTap extends ChannelDuplexHandler {
  private static final String NAME = "sluice.responseTap";

  /** The request whose response has not been completely handed over, if there is one. */
  private @Nullable NettyExchange open;

  private boolean readingOpenRequest;

  /** One timer serves all the channel's requests: a heap insertion and removal for each is dear. */
  private @Nullable Future<?> progressTimer;

  private final DelayedWrites writes = new DelayedWrites();

  /** Set if the responses that the server gives by itself are to be logged. */
  private @Nullable RequestLogger refusals;

  /** The requests that have been read and not answered, if so. */
  private final Queue<HttpRequest> unanswered = new ArrayDeque<>(1);

  private ResponseTap() {}

  /**
   * Follows the next response on the channel. Any thread may call this, before that response
   * starts.
   *
   * @param frameworkHandler the name of the handler that the framework writes from
   */
  public static void follow(
      Channel channel, String frameworkHandler, RequestLog log, String method) {
    NettyExchange exchange = new NettyExchange(log, method.equals("HEAD"));
    try {
      ResponseTap tap = on(channel, frameworkHandler);
      if (channel.eventLoop().inEventLoop()) {
        tap.start(channel, exchange);
      } else {
        channel.eventLoop().execute(() -> tap.start(channel, exchange));
      }
    } catch (NoSuchElementException | RejectedExecutionException alreadyClosed) {
      log.abort(exchange.progress());
    }
  }

  /**
   * From now on, logs each error response on the channel that nobody follows. Event loop only.
   *
   * @param read a request that has passed already, or null
   */
  public static void watchRefusals(
      Channel channel,
      String frameworkHandler,
      RequestLogger requests,
      @Nullable HttpRequest read) {
    ResponseTap tap = on(channel, frameworkHandler);
    tap.refusals = requests;
    if (read != null && tap.unanswered.isEmpty()) {
      tap.unanswered.add(read);
    }
  }

  /** Returns the name of the handler that turns responses into bytes or frames, or null. */
  public static @Nullable String encoderOf(Channel channel) {
    for (Map.Entry<String, ChannelHandler> each : channel.pipeline()) {
      ChannelHandler handler = each.getValue();
      if (handler instanceof HttpServerCodec
          || handler instanceof HttpResponseEncoder
          || handler.getClass().getName().endsWith(".Http2StreamFrameToHttpObjectCodec")) {
        return each.getKey();
      }
    }
    return null;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (refusals != null && message instanceof HttpRequest head) {
      unanswered.add(head);
    }
    readingOpenRequest &= !(message instanceof HttpRequest); // A pipelined one.
    if (open != null && readingOpenRequest) {
      open.noteRead(message);
    }
    context.fireChannelRead(message);
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (refusals != null && message instanceof HttpResponse head) {
      beginIfRefusal(refusals, head.status().code(), context.channel());
    }
    NettyExchange exchange = open;
    ChannelPromise watched = promise;
    if (exchange != null && exchange.noteWritten(message)) {
      open = null;
      if (exchange.log.awaitsDelivery()) {
        writes.delayUntil(exchange.log.finishAndDeliver(exchange.progress()), context);
      } else {
        watched = DelayedWrites.ending(exchange.log, exchange.progress(), context, promise);
      }
    }
    writes.write(context, message, watched);
  }

  private void beginIfRefusal(RequestLogger requests, int status, Channel channel) {
    HttpRequest request = status < 200 && status != 101 ? null : unanswered.poll();
    if (request != null && open == null && status >= 400) {
      RequestLog log = requests.begin(new RawRequest(request, channel), LogContext.empty());
      open = new NettyExchange(log, request.method().name().equals("HEAD"));
    }
  }

  /** Next to the encoder it sees what is compressed, and what the framework itself answers. */
  private static ResponseTap on(Channel channel, String frameworkHandler) {
    if (channel.pipeline().get(NAME) instanceof ResponseTap installed) {
      return installed;
    }
    ResponseTap tap = new ResponseTap();
    String encoder = encoderOf(channel);
    if (encoder == null) {
      channel.pipeline().addBefore(frameworkHandler, NAME, tap);
    } else {
      channel.pipeline().addAfter(encoder, NAME, tap);
    }
    channel.closeFuture().addListener(closed -> tap.onClose());
    return tap;
  }

  private void start(Channel channel, NettyExchange exchange) {
    endOpen();
    open = exchange;
    readingOpenRequest = true;
    if (!channel.isOpen()) {
      endOpen();
      return;
    }
    if (progressTimer == null) {
      watchProgress(channel);
    }
  }

  private void watchProgress(Channel channel) {
    NettyExchange exchange = open;
    progressTimer = null;
    if (exchange == null) {
      return;
    }
    long dueIn = exchange.log.inProgressAfter();
    if (dueIn > 0) {
      progressTimer =
          channel.eventLoop().schedule(() -> watchProgress(channel), dueIn, NANOSECONDS);
    } else {
      exchange.log.reportInProgress(exchange.progress());
    }
  }

  private void onClose() {
    endOpen();
    if (progressTimer != null) {
      progressTimer.cancel(false);
    }
  }

  private void endOpen() {
    NettyExchange exchange = open;
    open = null;
    if (exchange != null && exchange.isUpgraded()) {
      exchange.log.finish(exchange.progress());
    } else if (exchange != null) {
      exchange.log.abort(exchange.progress());
    }
  }
}
