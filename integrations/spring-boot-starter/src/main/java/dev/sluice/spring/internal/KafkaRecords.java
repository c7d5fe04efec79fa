package dev.sluice.spring.internal;

import dev.sluice.work.WorkLogging;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.RecordInterceptor;

/** Makes each record a {@link KafkaDelivery}, around the application's own interceptor. */
record KafkaRecords<K, V>(RecordInterceptor<K, V> own, WorkLogging logging)
    implements RecordInterceptor<K, V> {
  static <K, V> RecordInterceptor<K, V> around(
      @Nullable RecordInterceptor<K, V> own, WorkLogging logging) {
    return own instanceof KafkaRecords
        ? own
        : new KafkaRecords<>(own != null ? own : (record, consumer) -> record, logging);
  }

  @Override
  public void setupThreadState(Consumer<?, ?> consumer) {
    own.setupThreadState(consumer);
  }

  @Override
  public @Nullable ConsumerRecord<K, V> intercept(
      ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    KafkaDelivery.begin(logging, record);
    try {
      return own.intercept(record, consumer);
    } catch (Throwable error) {
      KafkaDelivery.noteFailure(error);
      throw error;
    }
  }

  @Override
  public void success(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    KafkaDelivery.noteSuccess();
    own.success(record, consumer);
  }

  @Override
  public void failure(ConsumerRecord<K, V> record, Exception error, Consumer<K, V> consumer) {
    KafkaDelivery.noteFailure(error);
    own.failure(record, error, consumer);
  }

  @Override
  public void afterRecord(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    try {
      own.afterRecord(record, consumer);
    } finally {
      KafkaDelivery.end();
    }
  }

  /** Spring calls it after each poll, also where it has left out {@link #afterRecord}. */
  @Override
  public void clearThreadState(Consumer<?, ?> consumer) {
    KafkaDelivery.end();
    own.clearThreadState(consumer);
  }
}
