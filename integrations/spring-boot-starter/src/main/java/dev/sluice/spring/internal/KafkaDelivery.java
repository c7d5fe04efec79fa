package dev.sluice.spring.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.CurrentContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.work.NamedWork;
import dev.sluice.internal.work.TraceHeaders;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.ListenerExecutionFailedException;
import org.springframework.kafka.retrytopic.RetryTopicHeaders;
import org.springframework.kafka.support.KafkaHeaders;

/**
 * The record or the batch that a consumer's thread is handling, as a unit of work. It stays open
 * after a failure, so that the error handler's lines and dead letters are under its trace.
 */
final class KafkaDelivery {
  private static final ThreadLocal<@Nullable KafkaDelivery> CURRENT = new ThreadLocal<>();
  private static final int MOST_PRODUCER_TRACES = 100;

  private final NamedWork unit;
  private final CurrentContext.Scope scope;
  private boolean hasOutcome;
  private @Nullable Throwable error;

  private KafkaDelivery(NamedWork unit) {
    this.unit = unit;
    this.scope = CurrentContext.use(unit.context());
  }

  static void begin(WorkLogging logging, ConsumerRecord<?, ?> record) {
    begin(
        logging,
        record.topic(),
        Work.named(record.topic() + " process")
            .id(record.partition() + "@" + record.offset())
            .attempt(attempt(record.headers()))
            .headers(name -> header(record.headers(), name)));
  }

  /** A batch joins a trace only if all its records have it. Otherwise it lists theirs. */
  static void begin(WorkLogging logging, ConsumerRecords<?, ?> batch) {
    Set<String> traces = new LinkedHashSet<>();
    boolean allTraced = true;
    for (ConsumerRecord<?, ?> record : batch) {
      TraceContext trace = TraceHeaders.read(name -> header(record.headers(), name));
      allTraced &= trace != null;
      if (trace != null && traces.size() < MOST_PRODUCER_TRACES) {
        traces.add(trace.traceId());
      }
    }
    List<String> topics =
        batch.partitions().stream().map(TopicPartition::topic).distinct().toList();
    String topic = topics.size() == 1 ? topics.get(0) : null;
    Work work = Work.named(topic == null ? "process" : topic + " process");
    boolean joins = allTraced && traces.size() == 1;
    if (joins) {
      Headers first = batch.iterator().next().headers();
      work = work.headers(name -> header(first, name));
    }
    NamedWork unit = begin(logging, topic, work);
    unit.addField("messageCount", batch.count());
    if (!joins && !traces.isEmpty()) {
      unit.addField("producerTraces", traces);
    }
  }

  static void noteSuccess() {
    KafkaDelivery current = CURRENT.get();
    if (current != null) {
      current.hasOutcome = true;
      current.error = null;
      current.unit.resume();
    }
  }

  /** Stops the clock too, since the error handler may now wait for the next attempt. */
  static void noteFailure(Throwable error) {
    KafkaDelivery current = CURRENT.get();
    if (current != null) {
      current.hasOutcome = true;
      current.error =
          error instanceof ListenerExecutionFailedException && error.getCause() != null
              ? error.getCause()
              : error;
      current.unit.pause();
    }
  }

  /** Ends this thread's delivery, if it has one. One that Spring gave up on is cancelled. */
  static void end() {
    KafkaDelivery current = CURRENT.get();
    if (current == null) {
      return;
    }
    CURRENT.remove();
    current.scope.close();
    if (current.hasOutcome) {
      current.unit.end(current.error);
    } else {
      current.unit.cancel();
    }
  }

  /** Returns the last value of that name, in any case. */
  static @Nullable String header(Headers headers, String name) {
    byte[] value = null;
    for (Header header : headers) {
      value = header.key().equalsIgnoreCase(name) ? header.value() : value;
    }
    return value == null ? null : new String(value, UTF_8);
  }

  @CanIgnoreReturnValue
  private static NamedWork begin(WorkLogging logging, @Nullable String topic, Work work) {
    end();
    NamedWork unit = SeparateWork.begin(logging, work);
    unit.addField("messagingSystem", "kafka");
    if (topic != null) {
      unit.addField("messagingDestination", topic);
    }
    CURRENT.set(new KafkaDelivery(unit));
    return unit;
  }

  /** Returns zero unless a retry topic or the container tells it. */
  private static int attempt(Headers headers) {
    for (String name :
        List.of(RetryTopicHeaders.DEFAULT_HEADER_ATTEMPTS, KafkaHeaders.DELIVERY_ATTEMPT)) {
      Header header = headers.lastHeader(name);
      if (header != null && header.value() != null && header.value().length == Integer.BYTES) {
        return ByteBuffer.wrap(header.value()).getInt();
      }
    }
    return 0;
  }
}
