package dev.sluice.spring.internal;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Runs tasks after the web server and all other beans have stopped. It is a post-processor only
 * because those are made first, and so destroyed last.
 */
public final class LateShutdown implements BeanFactoryPostProcessor, DisposableBean {
  private final Deque<Runnable> tasks = new ConcurrentLinkedDeque<>();
  private Startup.@Nullable Status status;

  /** The last to be added runs first. */
  public void add(Runnable task) {
    tasks.addFirst(task);
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    status = (Startup.Status) beans.getSingleton(Startup.BEAN);
  }

  @Override
  public void destroy() {
    if (status != null && status.isStarting()) {
      Leftovers.add(tasks.toArray(Runnable[]::new));
    } else {
      tasks.forEach(Runnable::run);
    }
  }
}
