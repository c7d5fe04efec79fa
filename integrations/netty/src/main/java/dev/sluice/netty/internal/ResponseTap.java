package dev.sluice.netty.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.internal.adapter.RequestLog;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.concurrent.PromiseNotifier;
import java.util.ArrayDeque;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Ends each request's log by what happens on its channel. Only there is the status final, and a
 * finished response distinct from a cancelled one. One for each channel; its state is the event
 * loop's.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Each result goes to a listener or a promise.
public final class ResponseTap extends ChannelDuplexHandler {
  private static final String NAME = "sluice.responseTap";

  /** The request whose response has not been completely handed over, if there is one. */
  private @Nullable Exchange open;

  private boolean readingOpenRequest;

  /** One timer serves all the channel's requests: a heap insertion and removal for each is dear. */
  private @Nullable Future<?> progressTimer;

  /** Writes that wait, in order, behind the end of a response whose entries are being delivered. */
  private final Queue<Runnable> heldWrites = new ArrayDeque<>();

  private int deliveriesAwaited;

  private ResponseTap() {}

  /**
   * Follows the next response on the channel. Any thread may call this, before that response
   * starts.
   *
   * @param frameworkHandler the name of the handler that the framework writes from
   */
  public static void follow(
      Channel channel, String frameworkHandler, RequestLog log, String method) {
    Exchange exchange = new Exchange(log, method.equals("HEAD"));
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

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    readingOpenRequest &= !(message instanceof HttpRequest); // A pipelined one.
    if (open != null && readingOpenRequest) {
      open.noteRead(message);
    }
    context.fireChannelRead(message);
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    Exchange exchange = open;
    ChannelPromise watched = promise;
    if (exchange != null && exchange.noteWritten(message)) {
      open = null;
      if (exchange.log.awaitsDelivery()) {
        holdWritesUntil(exchange.log.finishAndDeliver(exchange.progress()), context);
      } else {
        watched = endingWith(exchange, context, promise);
      }
    }
    if (deliveriesAwaited == 0) {
      context.write(message, watched);
    } else {
      ChannelPromise held = watched;
      heldWrites.add(() -> context.write(message, held));
    }
  }

  private static ResponseTap on(Channel channel, String frameworkHandler) {
    if (channel.pipeline().get(NAME) instanceof ResponseTap installed) {
      return installed;
    }
    ResponseTap tap = new ResponseTap();
    channel.pipeline().addBefore(frameworkHandler, NAME, tap);
    channel.closeFuture().addListener(closed -> tap.onClose());
    return tap;
  }

  private void start(Channel channel, Exchange exchange) {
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
    Exchange exchange = open;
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
    Exchange exchange = open;
    open = null;
    if (exchange != null && exchange.isUpgraded()) {
      exchange.log.finish(exchange.progress());
    } else if (exchange != null) {
      exchange.log.abort(exchange.progress());
    }
  }

  /**
   * A promise of our own, so that the entry is written before any listener of the framework runs.
   */
  private static ChannelPromise endingWith(
      Exchange exchange, ChannelHandlerContext context, ChannelPromise promise) {
    ChannelPromise own = context.newPromise();
    own.addListener(
        written -> {
          if (written.isSuccess()) {
            exchange.log.finish(exchange.progress());
          } else {
            exchange.log.abort(exchange.progress());
          }
        });
    return own.addListener(new PromiseNotifier<Void, ChannelFuture>(false, promise));
  }

  private void holdWritesUntil(Mono<Void> delivered, ChannelHandlerContext context) {
    deliveriesAwaited++;
    delivered.doFinally(signal -> context.executor().execute(() -> release(context))).subscribe();
  }

  private void release(ChannelHandlerContext context) {
    if (deliveriesAwaited == 1) {
      // The count stays up meanwhile, so that a write from a listener joins the end of the line.
      for (Runnable write; deliveriesAwaited == 1 && (write = heldWrites.poll()) != null; ) {
        write.run();
      }
    }
    deliveriesAwaited--;
    context.flush();
  }
}
