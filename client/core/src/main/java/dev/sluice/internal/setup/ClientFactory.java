package dev.sluice.internal.setup;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.capture.Bindings;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.delivery.DeliverySettings;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.entry.TextLimiter;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.mapper.JacksonMapper;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.SpoolSettings;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.ValueSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Checks a client's settings and starts it. If that fails, no thread is left. */
public final class ClientFactory {
  private static final String FALLBACK = "fallback";

  private final ClientSettings code;
  private final EffectiveSettings effective;

  private ClientFactory(ClientSettings code) {
    this.code = code;
    this.effective = new EffectiveSettings(code);
  }

  public static ClientState start(ClientSettings settings) {
    Library.require(Library.REACTOR, Library.JACKSON);
    if (!settings.ownedByBridge) {
      // It starts the logging framework, for which the destinations' threads must not race.
      ClassPath.initialise("reactor.util.Loggers");
    }
    return new ClientFactory(settings).start(true);
  }

  /**
   * Runs the rehearsal while the destinations set themselves up, since both take long in a new JVM.
   */
  private ClientState start(boolean rehearses) {
    RedactionRules redaction = effective.redaction();
    LevelSwitch levels = new LevelSwitch(effective.levels());
    DeliverySettings fallback =
        code.fallback == null ? null : settingsOf(new DestinationSettings(code.fallback), FALLBACK);
    DeliveryGroup deliveries =
        new DeliveryGroup(
            new ClientIdentity(code.name, effective.logName(), code.environment, code.service),
            effective.format(),
            destinations(),
            fallback,
            code.onLoss,
            redaction.masker(),
            code.standardError);
    try {
      if (rehearses) {
        Rehearsal.of(!code.ownedByBridge, deliveries.writesLines(), redaction)
            .once(scratch -> new ClientFactory(scratch).start(false));
      }
      return complete(deliveries, levels, captureSettings(redaction));
    } catch (RuntimeException | Error failure) {
      deliveries.closeAndWait(Duration.ZERO);
      throw failure;
    }
  }

  private ClientState complete(
      DeliveryGroup deliveries, LevelSwitch levels, CaptureSettings capture) {
    if (capture.bindings().redactor() == null && capture.bindings().rules().replacement() != null) {
      deliveries.report(
          "A replacement for secrets is set, but no key or pattern says what to hide.");
    }
    if (code.environment.hasAll(SpoolSettings.DIRECTORY_VARIABLE) && !deliveries.writesToApi()) {
      deliveries.report(
          "A spool is set, but only the destination stackdriver has one, and this client does not write there.");
    }
    if (code.flushOnExit) {
      deliveries.flushOnExit(code.shutdownTimeout);
    }
    return new ClientState(deliveries, levels, capture, code.shutdownTimeout);
  }

  private CaptureSettings captureSettings(RedactionRules redaction) {
    Service service =
        code.service != null ? code.service : Service.detect(code.environment, code.name);
    JacksonMapper mappers = new JacksonMapper();
    if (code.objectMapper != null) {
      mappers.use(code.objectMapper);
    }
    ValueSettings values = new ValueSettings(redaction.keys(), mappers);
    Map<String, Object> fields = new LinkedHashMap<>();
    if (code.environmentName != null) {
      fields.put("service", service.name());
      fields.computeIfAbsent("version", key -> service.version());
      fields.put("environment", code.environmentName);
      fields.put("host", Service.hostName(code.environment));
      fields.put("pid", ProcessHandle.current().pid());
    }
    code.fields.forEach((key, value) -> fields.put(key, Snapshots.unlessLazy(value, values)));

    return new CaptureSettings(
        effective.logName(),
        code.environment,
        new Bindings(
            Pairs.of(fields), Pairs.of(code.labels), redaction, redaction.redactor(), values, null),
        mappers,
        Map.copyOf(code.logNamesByTopic),
        code.fillFromContext,
        effective.sourceLocation(),
        new TextLimiter(UnaryOperator.identity()).apply(service),
        code.reportErrorsWithoutCause,
        effective.sampler(),
        List.copyOf(code.enhancers),
        effective.omitEmptyValues());
  }

  private List<DeliverySettings> destinations() {
    Set<String> names = new HashSet<>(Set.of(FALLBACK));
    List<DeliverySettings> destinations = new ArrayList<>();
    for (DestinationSettings own : effective.destinations()) {
      String wanted = requireNonNullElse(own.name, own.destination.name());
      String name = wanted;
      for (int copy = 2; !names.add(name); copy++) {
        name = wanted + "-" + copy;
      }
      destinations.add(settingsOf(own, name));
    }
    return destinations;
  }

  private DeliverySettings settingsOf(DestinationSettings own, String name) {
    Capacity queue =
        new Capacity(
            requireNonNullElse(own.maxQueuedEntries, effective.maxQueuedEntries()),
            requireNonNullElse(own.maxQueuedBytes, effective.maxQueuedBytes()));
    if (code.maxBatchEntries != null && code.maxBatchEntries > queue.entries()) {
      throw new IllegalStateException(
          "maxBatchEntries ("
              + code.maxBatchEntries
              + ") must not exceed maxQueuedEntries ("
              + queue.entries()
              + ")");
    }
    return new DeliverySettings(
        name,
        own.destination.name(),
        own.destination::open,
        own.filter(),
        queue,
        queue.batch(code.maxBatchEntries),
        code.maxCallsInFlight,
        effective.flushSeverity(),
        Nanos.of(effective.flushInterval()),
        Nanos.of(requireNonNullElse(own.maxWait, effective.maxWait())),
        Nanos.of(code.maxRetryTime));
  }
}
