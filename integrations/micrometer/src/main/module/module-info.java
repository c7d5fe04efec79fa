/** Metrics, tracing and context propagation, each with Micrometer's jar for it. */
module dev.sluice.micrometer {
  requires transitive dev.sluice;
  requires static context.propagation;
  requires static micrometer.core;
  requires static micrometer.tracing;
  requires static org.jspecify;
  requires static com.google.errorprone.annotations;

  exports dev.sluice.micrometer;
  
}
