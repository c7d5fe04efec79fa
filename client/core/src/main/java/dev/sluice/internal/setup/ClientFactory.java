package dev.sluice.internal.setup;

import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.ClientUpkeep;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.delivery.ClientResources;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.scope.SamplingBuffer;
import dev.sluice.internal.scope.Tracers;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.SpoolSettings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Checks a client's settings and starts it. If that fails, no thread is left. */
public final class ClientFactory {
  private ClientFactory() {}

  public static ClientState start(ClientSettings settings) {
    Library.require(Library.REACTOR, Library.JACKSON);
    if (!settings.ownedByBridge) {
      // It starts the logging framework, for which the destinations' threads must not race.
      ClassPath.initialise("reactor.util.Loggers");
    }
    return start(settings, true);
  }

  /**
   * Runs the rehearsal while the destinations set themselves up, since both take long in a new JVM.
   */
  private static ClientState start(ClientSettings code, boolean rehearses) {
    EffectiveSettings effective = new EffectiveSettings(code);
    RedactionRules redaction = effective.redaction();
    LevelSwitch levels = new LevelSwitch(effective.levels());
    ClientResources resources =
        new ClientResources(
            new ClientIdentity(code.name, effective.logName(), code.environment),
            effective.format(),
            code.onLoss,
            redaction.masker(),
            code.standardError,
            new AtomicLong(),
            new AtomicLong());
    DeliveryGroup deliveries =
        new DeliveryGroup(resources, effective.destinations(), effective.fallback());
    try {
      if (rehearses) {
        Rehearsal.of(!code.ownedByBridge, deliveries.writesLines(), redaction)
            .once(scratch -> start(scratch, false));
      }
      CaptureSettings capture = effective.capture(redaction, deliveries);
      if (capture.bindings().redactor() == null && redaction.replacement() != null) {
        deliveries.report(
            "A replacement for secrets is set, but no key or pattern says what to hide.");
      }
      if (code.environment.hasAll(SpoolSettings.DIRECTORY_VARIABLE) && !deliveries.writesToApi()) {
        deliveries.report(
            "A spool is set, but only the destination stackdriver has one, and this client does not write there.");
      }
      ClientState client =
          new ClientState(
              deliveries,
              levels,
              capture,
              code.shutdownTimeout,
              new Tracers(),
              new SamplingBuffer.Undecided());
      deliveries.attend(
          effective.pricePerGib(), capture.repeats() == null, new ClientUpkeep(client));
      if (code.flushOnExit) {
        deliveries.flushOnExit(code.shutdownTimeout);
      }
      return client;
    } catch (RuntimeException | Error failure) {
      deliveries.closeAndWait(Duration.ZERO);
      throw failure;
    }
  }
}
