package dev.sluice.spring.internal;

import dev.sluice.work.WorkLogging;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.BatchInterceptor;

/** Makes each batch a {@link KafkaDelivery}, around the application's own interceptor. */
record KafkaBatches<K, V>(BatchInterceptor<K, V> own, WorkLogging logging)
    implements BatchInterceptor<K, V> {
  static <K, V> BatchInterceptor<K, V> around(
      @Nullable BatchInterceptor<K, V> own, WorkLogging logging) {
    return own instanceof KafkaBatches
        ? own
        : new KafkaBatches<>(own != null ? own : (batch, consumer) -> batch, logging);
  }

  @Override
  public void setupThreadState(Consumer<?, ?> consumer) {
    own.setupThreadState(consumer);
  }

  @Override
  public @Nullable ConsumerRecords<K, V> intercept(
      ConsumerRecords<K, V> batch, Consumer<K, V> consumer) {
    KafkaDelivery.begin(logging, batch);
    try {
      return own.intercept(batch, consumer);
    } catch (Throwable error) {
      KafkaDelivery.noteFailure(error);
      throw error;
    }
  }

  @Override
  public void success(ConsumerRecords<K, V> batch, Consumer<K, V> consumer) {
    KafkaDelivery.noteSuccess();
    try {
      own.success(batch, consumer);
    } finally {
      KafkaDelivery.end();
    }
  }

  /** The error handler may now call the listener again, with no new {@link #intercept}. */
  @Override
  public void failure(ConsumerRecords<K, V> batch, Exception error, Consumer<K, V> consumer) {
    KafkaDelivery.noteFailure(error);
    own.failure(batch, error, consumer);
  }

  @Override
  public void clearThreadState(Consumer<?, ?> consumer) {
    KafkaDelivery.end();
    own.clearThreadState(consumer);
  }
}
