/** An OpenTelemetry collector as a destination. */
module dev.sluice.otlp {
  requires transitive dev.sluice;
  requires static dev.sluice.grpc;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  exports dev.sluice.otlp;
  exports dev.sluice.otlp.internal to dev.sluice;

  provides dev.sluice.internal.setup.DestinationProvider with
      dev.sluice.otlp.internal.Provider;
}
