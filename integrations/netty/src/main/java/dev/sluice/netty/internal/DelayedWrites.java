package dev.sluice.netty.internal;

import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLog;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.util.concurrent.PromiseNotifier;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Makes a channel's writes wait, in order, behind the end of a response. Event loop only. */
@SuppressWarnings("FutureReturnValueIgnored") // Each result goes to a promise.
final class DelayedWrites {
  /** A write, or a wait that is not over while it is null. */
  private static final class Step {
    @Nullable Runnable write;
  }

  private final Queue<Step> steps = new ArrayDeque<>();

  void delayUntil(Mono<Void> delivered, ChannelHandlerContext context) {
    Step wait = new Step();
    steps.add(wait);
    Runnable release =
        () -> {
          wait.write = () -> {};
          drain(context);
        };
    delivered.doFinally(signal -> context.executor().execute(release)).subscribe();
  }

  void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (steps.isEmpty()) {
      context.write(message, promise);
    } else {
      Step delayed = new Step();
      delayed.write = () -> context.write(message, promise);
      steps.add(delayed);
    }
  }

  /**
   * Returns a promise of our own, so that the entry is written before the framework's listeners
   * run.
   */
  static ChannelPromise ending(
      RequestLog log, Progress progress, ChannelHandlerContext context, ChannelPromise promise) {
    ChannelPromise own = context.newPromise();
    own.addListener(
        written -> {
          if (written.isSuccess()) {
            log.finish(progress);
          } else {
            log.abort(progress);
          }
        });
    return own.addListener(new PromiseNotifier<Void, ChannelFuture>(false, promise));
  }

  /** A step stays while it runs, so that a write from a listener joins the end of the line. */
  private void drain(ChannelHandlerContext context) {
    for (Step next; (next = steps.peek()) != null && next.write != null; steps.remove()) {
      next.write.run();
    }
    context.flush();
  }
}
