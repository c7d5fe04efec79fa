package dev.sluice.load;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.logs.Logger;
import io.opentelemetry.api.logs.Severity;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.exporter.otlp.http.logs.OtlpHttpLogRecordExporter;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.common.export.MemoryMode;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.opentelemetry.sdk.logs.data.LogRecordData;
import io.opentelemetry.sdk.logs.export.BatchLogRecordProcessor;
import io.opentelemetry.sdk.logs.export.LogRecordExporter;
import java.time.Instant;
import java.util.Collection;
import java.util.concurrent.Semaphore;

/**
 * OpenTelemetry's SDK, with batches of the size that the property {@code batch} gives. It drops at
 * a full queue, so its one producer waits for room, which it asks for a few records at a time.
 */
final class OpenTelemetrySide implements Side {
  private static final int BATCH = Integer.getInteger("batch", 4096);
  private static final int QUEUE = 4 * BATCH;
  private static final int RECORDS_PER_TURN = 64;

  private static final AttributeKey<Long> ORDER_ID = AttributeKey.longKey("orderId");
  private static final AttributeKey<String> CUSTOMER = AttributeKey.stringKey("customer");
  private static final AttributeKey<String> CURRENCY = AttributeKey.stringKey("currency");
  private static final AttributeKey<Double> TOTAL = AttributeKey.doubleKey("total");
  private static final AttributeKey<Boolean> EXPRESS = AttributeKey.booleanKey("express");
  private static final AttributeKey<String> TENANT = AttributeKey.stringKey("tenant");
  private static final AttributeKey<String> REGION = AttributeKey.stringKey("region");

  private final Context context =
      Context.root()
          .with(
              Span.wrap(
                  SpanContext.create(
                      StandardEntry.TRACE.traceId(),
                      requireNonNull(StandardEntry.TRACE.spanId()),
                      TraceFlags.getSampled(),
                      TraceState.getDefault())));
  private final Semaphore room = new Semaphore(QUEUE);
  private final SdkLoggerProvider provider =
      SdkLoggerProvider.builder()
          .addLogRecordProcessor(
              BatchLogRecordProcessor.builder(new Exporter())
                  .setMaxQueueSize(QUEUE)
                  .setMaxExportBatchSize(BATCH)
                  .build())
          .build();
  private final Logger logger = provider.get(StandardEntry.TOPIC);

  /** The room that the producer has been given, and has not used. */
  private int granted;

  @Override
  public void log(int orderId) {
    if (granted == 0) {
      room.acquireUninterruptibly(RECORDS_PER_TURN);
      granted = RECORDS_PER_TURN;
    }
    granted--;
    logger
        .logRecordBuilder()
        .setTimestamp(Instant.now())
        .setSeverity(Severity.INFO)
        .setSeverityText("INFO")
        .setBody(StandardEntry.MESSAGE)
        .setContext(context)
        .setAttribute(ORDER_ID, (long) orderId)
        .setAttribute(CUSTOMER, "c-20931")
        .setAttribute(CURRENCY, "EUR")
        .setAttribute(TOTAL, 129.95)
        .setAttribute(EXPRESS, true)
        .setAttribute(TENANT, "acme")
        .setAttribute(REGION, "eu")
        .emit();
  }

  @Override
  public void flush() {
    Bench.require(provider.forceFlush().join(1, MINUTES).isSuccess(), "The SDK did not flush");
  }

  /** Gives back the room of each batch that has left the queue. */
  private final class Exporter implements LogRecordExporter {
    private final LogRecordExporter real =
        OtlpHttpLogRecordExporter.builder()
            .setEndpoint(Clients.otlpUrl())
            .setMemoryMode(MemoryMode.REUSABLE_DATA)
            .build();

    @Override
    public CompletableResultCode export(Collection<LogRecordData> records) {
      room.release(records.size());
      return real.export(records);
    }

    @Override
    public CompletableResultCode flush() {
      return real.flush();
    }

    @Override
    public CompletableResultCode shutdown() {
      return real.shutdown();
    }
  }
}
