package dev.sluice.spring.internal;

import dev.sluice.CurrentContext;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Makes Boot's task executor run each task in the context of whoever submitted it. Other executors
 * stay as they are, since their queues and handlers may depend on the class of a task.
 *
 * <p>A {@code TaskDecorator} bean would not do: Boot 3 uses none if there are two.
 */
final class ApplicationExecutor implements BeanPostProcessor {
  private static final String BEAN = "applicationTaskExecutor";

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (name.equals(BEAN) && bean.getClass() == ThreadPoolTaskExecutor.class) {
      decorate(bean, ((ThreadPoolTaskExecutor) bean)::setTaskDecorator);
    } else if (name.equals(BEAN) && bean.getClass() == SimpleAsyncTaskExecutor.class) {
      decorate(bean, ((SimpleAsyncTaskExecutor) bean)::setTaskDecorator);
    }
    return bean;
  }

  private static void decorate(Object executor, Consumer<TaskDecorator> setter) {
    PrivateFields.<TaskDecorator>ifReadable(
        executor,
        "taskDecorator",
        own -> setter.accept(task -> CurrentContext.wrap(own == null ? task : own.decorate(task))));
  }
}
