package dev.sluice;

import java.util.List;
import java.util.concurrent.TimeoutException;
import org.reactivestreams.Publisher;

/** A destination of your own, for {@link Destination#of}. */
@FunctionalInterface
public interface LogSink {
  /**
   * Writes a batch. It is called and subscribed on a thread of its own, which it may block, and not
   * again before the result has ended. Completion acknowledges the batch. After an {@link
   * java.io.IOException} or a {@link TimeoutException} the batch is retried, and a few times after
   * an {@link OutOfMemoryError}; any other error fails it. A result that stays silent for 35 s is
   * cancelled and retried, with about twice the time. A shutdown that runs out of time cancels too.
   */
  Publisher<Void> write(List<EntryView> batch);
}
