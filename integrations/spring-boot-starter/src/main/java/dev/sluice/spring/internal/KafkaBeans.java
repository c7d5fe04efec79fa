package dev.sluice.spring.internal;

import dev.sluice.work.WorkLogging;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.SmartLifecycle;
import org.springframework.kafka.config.AbstractKafkaListenerContainerFactory;
import org.springframework.kafka.config.ContainerCustomizer;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.RecordInterceptor;

/**
 * Puts Sluice's interceptors around those of Spring Kafka's containers and templates. Each has room
 * for only one, so this waits until all beans are made and the application has set its own.
 */
final class KafkaBeans implements BeanPostProcessor, SmartLifecycle {
  private final ObjectProvider<WorkLogging> logging;

  // Guarded by this.
  private final List<Object> waiting = new ArrayList<>();
  private boolean running;

  KafkaBeans(ObjectProvider<WorkLogging> logging) {
    this.logging = logging;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if ((bean instanceof KafkaTemplate
            || bean instanceof KafkaListenerEndpointRegistry
            || bean instanceof AbstractKafkaListenerContainerFactory
            || bean instanceof AbstractMessageListenerContainer)
        && !waitsForStart(bean)) {
      intercept(bean);
    }
    return bean;
  }

  /** Before the containers, which read their interceptors when they start. */
  @Override
  public int getPhase() {
    return Integer.MIN_VALUE;
  }

  @Override
  public void start() {
    List<Object> beans;
    synchronized (this) {
      running = true;
      beans = List.copyOf(waiting);
      waiting.clear();
    }
    beans.forEach(this::intercept);
  }

  @Override
  public synchronized void stop() {
    running = false;
  }

  @Override
  public synchronized boolean isRunning() {
    return running;
  }

  private synchronized boolean waitsForStart(Object bean) {
    return !running && waiting.add(bean);
  }

  private void intercept(Object bean) {
    if (bean instanceof KafkaTemplate<?, ?> template) {
      interceptSends(template);
    } else if (bean instanceof KafkaListenerEndpointRegistry registry) {
      registry.getListenerContainers().forEach(this::intercept);
    } else if (bean instanceof AbstractKafkaListenerContainerFactory<?, ?, ?> factory) {
      interceptLaterContainers(factory);
    } else if (bean instanceof AbstractMessageListenerContainer<?, ?> container) {
      interceptDeliveries(container);
    }
  }

  private static <K, V> void interceptSends(KafkaTemplate<K, V> template) {
    PrivateFields.<ProducerInterceptor<K, V>>ifReadable(
        template,
        "producerInterceptor",
        own -> template.setProducerInterceptor(new KafkaPropagation<>(own)));
  }

  private <C extends AbstractMessageListenerContainer<K, V>, K, V> void interceptLaterContainers(
      AbstractKafkaListenerContainerFactory<C, K, V> factory) {
    PrivateFields.<ContainerCustomizer<K, V, C>>ifReadable(
        factory,
        "containerCustomizer",
        own ->
            factory.setContainerCustomizer(
                container -> {
                  if (own != null) {
                    own.configure(container);
                  }
                  interceptDeliveries(container);
                }));
  }

  private <K, V> void interceptDeliveries(AbstractMessageListenerContainer<K, V> container) {
    PrivateFields.<RecordInterceptor<K, V>>ifReadable(
        container,
        "recordInterceptor",
        own -> container.setRecordInterceptor(KafkaRecords.around(own, logging.getObject())));
    PrivateFields.<BatchInterceptor<K, V>>ifReadable(
        container,
        "batchInterceptor",
        own -> container.setBatchInterceptor(KafkaBatches.around(own, logging.getObject())));
  }
}
