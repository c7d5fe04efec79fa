package dev.sluice.work;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.CurrentContext;
import dev.sluice.LogClient;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.work.NamedWork;
import dev.sluice.internal.work.WorkLogger;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/**
 * Gives each message or job its own context, and at its end one entry in the requests log, under
 * which Logs Explorer nests the entries logged in that context. Immutable and thread-safe.
 *
 * <p>The trace comes from the work's headers. Without one there, the work joins the trace of the
 * context that it begins in, and otherwise starts a new one.
 */
public final class WorkLogging {
  private final WorkLogger logger;

  private WorkLogging(WorkLogger logger) {
    this.logger = logger;
  }

  /** Uses the default settings. */
  public static WorkLogging of(LogClient client) {
    return of(RequestLogging.of(client));
  }

  /**
   * Uses these of the requests' settings: {@code logName}, {@code debugOnFailure}, {@code
   * sampleSuccessful}, {@code slowAfter}, {@code startEntry}, {@code headerLabel} and {@code
   * maskQueryParameters}.
   */
  public static WorkLogging of(RequestLogging settings) {
    return new WorkLogging(ClientAccess.requestsOf(settings).forNamedWork());
  }

  /**
   * Returns an operator for {@code transform} that makes each subscription one unit of work. The
   * operators above it are subscribed in the work's context, and all signals pass unchanged. A
   * {@code Mono}'s work ends with its value.
   */
  @CheckReturnValue
  public <T> Function<Publisher<T>, Publisher<T>> around(Work work) {
    return source ->
        source instanceof Mono<T> mono
            ? Mono.deferContextual(context -> within(begin(work, context), mono))
            : Flux.deferContextual(context -> within(begin(work, context), Flux.from(source)));
  }

  /** Runs the task now, with the work's context on this thread, and rethrows what it throws. */
  public void run(Work work, Runnable task) {
    WorkLog log = begin(work);
    CurrentContext.Scope scope = CurrentContext.use(log.context());
    try (scope) {
      task.run();
    } catch (Throwable error) {
      log.end(error);
      throw error;
    }
    log.end();
  }

  /** Like {@link #run}, for a task that has a result. */
  @CanIgnoreReturnValue
  public <T extends @Nullable Object> T call(Work work, Callable<T> task) throws Exception {
    WorkLog log = begin(work);
    CurrentContext.Scope scope = CurrentContext.use(log.context());
    T result;
    try (scope) {
      result = task.call();
    } catch (Throwable error) {
      log.end(error);
      throw error;
    }
    log.end();
    return result;
  }

  /**
   * Begins work that ends elsewhere, and leaves this thread's context as it is. Work that is never
   * ended has no entry, and its buffered debug entries keep their room.
   */
  @CheckReturnValue
  public WorkLog begin(Work work) {
    return new WorkLog(begin(work, Context.empty()));
  }

  private NamedWork begin(Work work, ContextView subscriberContext) {
    return NamedWork.begin(
        logger, work.name, work.id, work.attempt, work.headers, subscriberContext);
  }

  private static <T> Mono<T> within(NamedWork unit, Mono<T> source) {
    return source
        .doOnSuccess(value -> unit.end(null))
        .doOnError(unit::end)
        .doOnCancel(unit::cancel)
        .contextWrite(unit.context()::storeIn);
  }

  private static <T> Flux<T> within(NamedWork unit, Flux<T> source) {
    return source
        .doOnComplete(() -> unit.end(null))
        .doOnError(unit::end)
        .doOnCancel(unit::cancel)
        .contextWrite(unit.context()::storeIn);
  }
}
