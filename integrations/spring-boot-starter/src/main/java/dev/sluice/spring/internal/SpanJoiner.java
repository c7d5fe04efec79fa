package dev.sluice.spring.internal;

import dev.sluice.CurrentContext;
import dev.sluice.internal.work.WorkUnit;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.Set;
import reactor.util.context.Context;

/** Moves a unit of work into the span that Spring starts for it, just after the unit has begun. */
final class SpanJoiner implements ObservationHandler<Observation.Context> {
  /** By name, since the libraries need not be there. */
  private static final Set<String> OF_UNITS =
      Set.of(
          "org.springframework.scheduling.support.ScheduledTaskObservationContext",
          "org.springframework.kafka.support.micrometer.KafkaRecordReceiverContext",
          "io.micrometer.core.instrument.binder.grpc.GrpcServerObservationContext");

  @Override
  public boolean supportsContext(Observation.Context context) {
    return OF_UNITS.contains(context.getClass().getName());
  }

  /** Now the thread surely has the unit, but the tracer may not have had its turn. */
  @Override
  public void onStart(Observation.Context context) {
    WorkUnit unit = WorkUnit.of(CurrentContext.get());
    if (unit != null) {
      context.put(WorkUnit.class, unit);
    }
  }

  @Override
  public void onScopeOpened(Observation.Context context) {
    if (context.remove(WorkUnit.class) instanceof WorkUnit unit) {
      unit.joinSpan(Context.empty());
    }
  }
}
