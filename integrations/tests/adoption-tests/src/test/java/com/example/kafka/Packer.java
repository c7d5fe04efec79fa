package com.example.kafka;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.PartitionOffset;
import org.springframework.kafka.annotation.TopicPartition;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A Kafka listener. A request sends it a message, and waits until that has been handled. */
@SpringBootApplication
@RestController
public class Packer {
  private static final Logger LOG = LoggerFactory.getLogger(Packer.class);

  private final BlockingQueue<String> packed = new LinkedBlockingQueue<>();
  private final KafkaTemplate<String, String> kafka;
  private final String topic;

  Packer(KafkaTemplate<String, String> kafka, @Value("${topic}") String topic) {
    this.kafka = kafka;
    this.topic = topic;
  }

  @GetMapping("/orders/{id}")
  String order(@PathVariable String id) throws InterruptedException {
    kafka.send(topic, id);
    return packed.take();
  }

  @KafkaListener(
      id = "packer",
      topicPartitions =
          @TopicPartition(
              topic = "${topic}",
              partitionOffsets = @PartitionOffset(partition = "0", initialOffset = "0")))
  void pack(ConsumerRecord<String, String> order) {
    LOG.info("packing {}", order.value());
    // Passing the trace on is the one change that Sluice means to make.
    long others =
        Stream.of(order.headers().toArray())
            .filter(header -> !header.key().matches("traceparent|X-Request-Id"))
            .count();
    packed.add("packed " + order.value() + " with " + others + " other headers");
  }
}
