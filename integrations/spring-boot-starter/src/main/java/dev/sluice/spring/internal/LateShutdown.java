package dev.sluice.spring.internal;

import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Runs tasks after the web server and all other beans have stopped. It is a post-processor only
 * because those are made first, and so destroyed last.
 */
public final class LateShutdown implements BeanFactoryPostProcessor, DisposableBean {
  private final java.util.Deque<Runnable> tasks =
      new java.util.concurrent.ConcurrentLinkedDeque<>();

  /** The last to be added runs first. */
  public void add(Runnable task) {
    tasks.addFirst(task);
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}

  @Override
  public void destroy() {
    tasks.forEach(Runnable::run);
  }
}
