package dev.sluice.spring.internal;

import dev.sluice.work.WorkLogging;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.Trigger;

/** Stands between the {@code @Scheduled} methods and their scheduler, and is no bean. */
record LoggingScheduler(TaskScheduler scheduler, WorkLogging logging) implements TaskScheduler {
  @Override
  public Clock getClock() {
    return scheduler.getClock();
  }

  @Override
  public @Nullable ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
    return scheduler.schedule(logged(task), trigger);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, Instant start) {
    return scheduler.schedule(logged(task), start);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant start, Duration period) {
    return scheduler.scheduleAtFixedRate(logged(task), start, period);
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
    return scheduler.scheduleAtFixedRate(logged(task), period);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Instant start, Duration delay) {
    return scheduler.scheduleWithFixedDelay(logged(task), start, delay);
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Duration delay) {
    return scheduler.scheduleWithFixedDelay(logged(task), delay);
  }

  private Runnable logged(Runnable task) {
    return ScheduledJob.around(task, logging);
  }
}
