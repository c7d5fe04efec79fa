package dev.sluice.spring.internal;

import dev.sluice.CurrentContext;
import dev.sluice.internal.bridge.EscapedError;
import dev.sluice.internal.work.NamedWork;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;

/** Makes each run of one {@code @Scheduled} method a unit of work, with a trace of its own. */
final class ScheduledJob implements SchedulingAwareRunnable {
  /** The run that this thread is about to subscribe to a reactive method for. */
  private static final ThreadLocal<@Nullable NamedWork> SUBSCRIBING = new ThreadLocal<>();

  private final Runnable task;
  private final WorkLogging logging;
  private final Work work;
  private final boolean isReactive;

  /** Spring logs it once the run has returned. This keeps the note alive until then. */
  private volatile @Nullable EscapedError escaped;

  private ScheduledJob(Runnable task, WorkLogging logging, Method method, boolean isReactive) {
    this.task = task;
    this.logging = logging;
    this.work = Work.named(method.getDeclaringClass().getSimpleName() + "." + method.getName());
    this.isReactive = isReactive;
  }

  /** Returns the task itself if it is not that of a {@code @Scheduled} method. */
  static Runnable around(Runnable task, WorkLogging logging) {
    Object inner = innermost(task);
    if (inner instanceof ScheduledMethodRunnable blocking) {
      return new AsMethod(blocking, new ScheduledJob(task, logging, blocking.getMethod(), false));
    }
    if (inner.getClass().getName().endsWith("ReactiveSupport$SubscribingRunnable")
        && PrivateFields.read(inner, "contextSupplier") instanceof Supplier<?> supplier
        && supplier.get() instanceof ScheduledTaskObservationContext reactive) {
      // Spring subscribes by itself, and has no other way into that subscriber's context.
      Hooks.onLastOperator("dev.sluice.scheduled", ScheduledJob::inRun);
      return new ScheduledJob(task, logging, reactive.getMethod(), true);
    }
    return task;
  }

  @Override
  public void run() {
    NamedWork run = SeparateWork.begin(logging, work);
    run.quietIfEmpty();
    EscapedError.note(null);
    escaped = null;
    SUBSCRIBING.set(isReactive ? run : null);
    CurrentContext.Scope scope = CurrentContext.use(run.context());
    try (scope) {
      task.run();
      if (!isReactive || SUBSCRIBING.get() != null) {
        run.end(null);
      }
    } catch (Throwable error) {
      escaped = fail(run, error);
      EscapedError.note(escaped);
      throw error;
    } finally {
      SUBSCRIBING.remove();
    }
  }

  @Override
  public boolean isLongLived() {
    return task instanceof SchedulingAwareRunnable aware && aware.isLongLived();
  }

  @Override
  public @Nullable String getQualifier() {
    return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
  }

  @Override
  public String toString() {
    return task.toString();
  }

  private static Object innermost(Object task) {
    return task.getClass().getName().startsWith("org.springframework.scheduling.")
            && PrivateFields.read(task, "runnable") instanceof Runnable inner
        ? innermost(inner)
        : task;
  }

  private static EscapedError fail(NamedWork run, Throwable error) {
    run.end(error);
    return new EscapedError(error, run.traced(run.context()));
  }

  /** Every subscription in the JVM passes here. */
  private static Publisher<Object> inRun(Publisher<Object> source) {
    NamedWork run = SUBSCRIBING.get();
    if (run == null) {
      return source;
    }
    SUBSCRIBING.remove();
    @Nullable EscapedError[] escaped = {null};
    return Flux.from(source)
        .doOnComplete(() -> run.end(null))
        .doOnCancel(run::cancel)
        .doOnError(
            error -> {
              escaped[0] = fail(run, error);
              EscapedError.note(escaped[0]);
            })
        .doAfterTerminate(() -> EscapedError.note(null))
        .contextWrite(run.context()::storeIn);
  }

  /** For a scheduler that looks at a task's method, as one that takes a lock for it does. */
  private static final class AsMethod extends ScheduledMethodRunnable {
    private final ScheduledJob job;

    AsMethod(ScheduledMethodRunnable original, ScheduledJob job) {
      super(original.getTarget(), original.getMethod());
      this.job = job;
    }

    @Override
    public void run() {
      job.run();
    }

    @Override
    public @Nullable String getQualifier() {
      return job.getQualifier();
    }
  }
}
