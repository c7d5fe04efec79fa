package dev.sluice.internal.setup;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.Bindings;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.capture.ErrorReports;
import dev.sluice.internal.config.Library;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.pipeline.Capacity;
import dev.sluice.internal.pipeline.Nanos;
import dev.sluice.internal.pipeline.Outlet;
import dev.sluice.internal.pipeline.Outlets;
import dev.sluice.internal.pipeline.PipelineSettings;
import dev.sluice.internal.redact.Rules;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.value.Snapshots;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a client's settings, and only then starts its threads. */
public final class ClientFactory {
  private static final String FALLBACK = "fallback";

  private final ClientSettings code;
  private final Resolved resolved;

  private ClientFactory(ClientSettings code) {
    this.code = code;
    this.resolved = new Resolved(code);
  }

  public static Capture start(ClientSettings settings) {
    Library.require(Library.REACTOR, Library.JACKSON);
    if (!Library.JACKSON.isUniform()) {
      tryJackson();
    }
    return new ClientFactory(settings).start();
  }

  private static void tryJackson() {
    try {
      Snapshots.tryJackson();
    } catch (LinkageError fault) {
      throw Library.JACKSON.mismatch("com.fasterxml.jackson:jackson-bom", fault);
    }
  }

  private Capture start() {
    CaptureSettings capture = captureSettings();
    LevelSwitch levels = new LevelSwitch(resolved.levels());
    Outlet fallback =
        code.fallback == null ? null : outlet(new OutletSettings(code.fallback), FALLBACK);
    Outlets outlets =
        new Outlets(
            new ClientIdentity(code.name, capture.logId(), code.environment, resolved.format()),
            outlets(),
            fallback,
            code.onLoss);
    if (code.flushOnExit) {
      outlets.flushOnExit(code.shutdownTimeout);
    }
    return new Capture(outlets, levels, capture);
  }

  private CaptureSettings captureSettings() {
    Service service =
        code.service != null ? code.service : Service.detect(code.environment, code.name);
    Rules redaction = resolved.redaction();
    Map<String, Object> fields = new LinkedHashMap<>();
    if (code.environmentName != null) {
      fields.put("service", service.name());
      fields.computeIfAbsent("version", key -> service.version());
      fields.put("environment", code.environmentName);
      fields.put("host", Service.hostName(code.environment));
      fields.put("pid", ProcessHandle.current().pid());
    }
    code.fields.forEach(
        (key, value) -> fields.put(key, Snapshots.unlessLazy(value, redaction.keys())));

    return new CaptureSettings(
        resolved.logName(),
        code.environment,
        new Bindings(Pairs.of(fields), Pairs.of(code.labels), redaction, redaction.redactor()),
        Map.copyOf(code.logNamesByTopic),
        code.fillFromContext,
        resolved.sourceLocation(),
        new ErrorReports(service, code.reportErrorsWithoutCause),
        resolved.sampler(),
        List.copyOf(code.enhancers),
        resolved.omitEmptyValues());
  }

  private List<Outlet> outlets() {
    Set<String> names = new HashSet<>(Set.of(FALLBACK));
    List<Outlet> outlets = new ArrayList<>();
    for (OutletSettings outlet : resolved.outlets()) {
      String wanted = requireNonNullElse(outlet.name, outlet.destination.name());
      String name = wanted;
      for (int copy = 2; !names.add(name); copy++) {
        name = wanted + "-" + copy;
      }
      outlets.add(outlet(outlet, name));
    }
    return outlets;
  }

  private Outlet outlet(OutletSettings outlet, String name) {
    Capacity queue =
        new Capacity(
            requireNonNullElse(outlet.maxQueuedEntries, resolved.maxQueuedEntries()),
            requireNonNullElse(outlet.maxQueuedBytes, resolved.maxQueuedBytes()));
    if (code.maxBatchEntries != null && code.maxBatchEntries > queue.entries()) {
      throw new IllegalStateException(
          "maxBatchEntries ("
              + code.maxBatchEntries
              + ") must not exceed maxQueuedEntries ("
              + queue.entries()
              + ")");
    }
    PipelineSettings settings =
        new PipelineSettings(
            name,
            queue,
            queue.batch(code.maxBatchEntries),
            code.maxCallsInFlight,
            resolved.flushSeverity(),
            Nanos.of(resolved.flushInterval()),
            Nanos.of(requireNonNullElse(outlet.maxWait, resolved.maxWait())),
            Nanos.of(code.maxRetryTime));
    return new Outlet(outlet.destination, settings, outlet.filter());
  }
}
