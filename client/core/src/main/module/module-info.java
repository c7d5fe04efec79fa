/** The logger, its operators and the bounded queues behind them. */
module dev.sluice {
  requires transitive dev.sluice.context;
  requires transitive org.reactivestreams;
  requires transitive reactor.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.datatype.jdk8;
  requires com.fasterxml.jackson.datatype.jsr310;
  requires static com.google.protobuf;
  requires static io.opentelemetry.api;
  requires static io.opentelemetry.context;
  requires static micrometer.observation;
  requires static micrometer.tracing;
  requires static org.jspecify;
  requires static tools.jackson.databind;
  requires static com.google.errorprone.annotations;

  exports dev.sluice;
  exports dev.sluice.http;
  exports dev.sluice.redact;
  exports dev.sluice.work;

  exports dev.sluice.internal.adapter to
      dev.sluice.grpc,
      dev.sluice.grpcjava,
      dev.sluice.log4j2,
      dev.sluice.logback,
      dev.sluice.micrometer,
      dev.sluice.otlp,
      dev.sluice.reactornetty,
      dev.sluice.servlet,
      dev.sluice.spring,
      dev.sluice.vertx,
      dev.sluice.webflux;
  exports dev.sluice.internal.bridge to
      dev.sluice.grpcjava,
      dev.sluice.jul,
      dev.sluice.log4j2,
      dev.sluice.logback,
      dev.sluice.servlet,
      dev.sluice.spring;
  exports dev.sluice.internal.scope to
      dev.sluice.grpcjava,
      dev.sluice.micrometer,
      dev.sluice.netty,
      dev.sluice.reactornetty,
      dev.sluice.servlet,
      dev.sluice.spring,
      dev.sluice.vertx,
      dev.sluice.webflux;
  exports dev.sluice.internal.work to
      dev.sluice.grpcjava,
      dev.sluice.netty,
      dev.sluice.reactornetty,
      dev.sluice.servlet,
      dev.sluice.spring,
      dev.sluice.vertx,
      dev.sluice.webflux;
  exports dev.sluice.internal.work.http to
      dev.sluice.grpcjava,
      dev.sluice.netty,
      dev.sluice.otlp,
      dev.sluice.reactornetty,
      dev.sluice.servlet,
      dev.sluice.spring,
      dev.sluice.vertx,
      dev.sluice.webflux;
  exports dev.sluice.internal.config to dev.sluice.grpc, dev.sluice.otlp;
  exports dev.sluice.internal.delivery.stats to dev.sluice.grpc;
  exports dev.sluice.internal.entry to dev.sluice.grpc, dev.sluice.otlp;
  exports dev.sluice.internal.metadata to dev.sluice.grpc;
  exports dev.sluice.internal.protobuf to dev.sluice.grpc, dev.sluice.otlp;
  exports dev.sluice.internal.setup to dev.sluice.grpc, dev.sluice.otlp;
  exports dev.sluice.internal.tracing to dev.sluice.grpc;
  exports dev.sluice.internal.transport to dev.sluice.grpc, dev.sluice.otlp;
  exports dev.sluice.internal.value to dev.sluice.grpc, dev.sluice.otlp;

  // For the samples with which Jackson is started.
  opens dev.sluice.internal.mapper to com.fasterxml.jackson.databind, tools.jackson.databind;

  // Brings sluice-grpc and sluice-otlp into the module graph, for LOG_DESTINATION to choose.
  uses dev.sluice.internal.setup.DestinationProvider;
}
