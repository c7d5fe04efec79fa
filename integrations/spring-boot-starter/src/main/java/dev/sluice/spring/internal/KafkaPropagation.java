package dev.sluice.spring.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.CurrentContext;
import dev.sluice.internal.work.Propagation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Writes the sender's context on each record, after the application's own interceptor. */
record KafkaPropagation<K, V>(@Nullable ProducerInterceptor<K, V> own)
    implements ProducerInterceptor<K, V> {
  @Override
  public ProducerRecord<K, V> onSend(ProducerRecord<K, V> given) {
    ProducerRecord<K, V> record = own == null ? given : own.onSend(given);
    // The sender gets the record back with the result, and may count on its class.
    if (record.getClass() != ProducerRecord.class) {
      return record;
    }
    List<Map.Entry<String, String>> missing = new ArrayList<>();
    Propagation.write(
        CurrentContext.get(),
        name -> KafkaDelivery.header(record.headers(), name) != null,
        (name, value) -> missing.add(Map.entry(name, value)));
    if (missing.isEmpty()) {
      return record;
    }
    // A copy, since the same record may be sent again, for another request.
    ProducerRecord<K, V> copy =
        new ProducerRecord<>(
            record.topic(),
            record.partition(),
            record.timestamp(),
            record.key(),
            record.value(),
            record.headers());
    missing.forEach(each -> copy.headers().add(each.getKey(), each.getValue().getBytes(UTF_8)));
    return copy;
  }

  @Override
  public void onAcknowledgement(@Nullable RecordMetadata metadata, @Nullable Exception error) {
    if (own != null) {
      own.onAcknowledgement(metadata, error);
    }
  }

  @Override
  public void configure(Map<String, ?> settings) {
    if (own != null) {
      own.configure(settings);
    }
  }

  @Override
  public void close() {
    if (own != null) {
      own.close();
    }
  }
}
