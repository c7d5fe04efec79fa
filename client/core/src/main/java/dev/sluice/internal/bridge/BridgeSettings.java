package dev.sluice.internal.bridge;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.Enhancer;
import dev.sluice.LogClient;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.adapter.VariableOverrides;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.setup.ClientFactory;
import dev.sluice.internal.setup.ClientSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A bridge's settings as text, under the names that Google's appender and handler use. */
public final class BridgeSettings {
  public static final List<String> NAMES =
      List.of(
          "log",
          "destination",
          "flushLevel",
          "resourceType",
          "credentialsFile",
          "logDestinationProjectId",
          "redirectToStdout",
          "autoPopulateMetadata",
          "enhancers",
          "mdc",
          "mdcLabels",
          "callerData",
          "shutdownTimeout");

  /** These mean nothing to a stream, so whoever sets one wants the API. */
  private static final String[] OF_THE_API = {
    "log", "resourceType", "credentialsFile", "logDestinationProjectId"
  };

  private static final String DEFAULT_LOG = "java.log";
  private static final Map<String, String> FLUSH_LEVELS =
      SettingParser.table(
          Map.entry("SEVERE", "ERROR"),
          Map.entry("CONFIG", "INFO"),
          Map.entry("FINE", "DEBUG"),
          Map.entry("FINER FINEST ALL", "TRACE"),
          Map.entry("OFF", "EMERGENCY"));

  private final Map<String, String> values = new HashMap<>();
  private final Environment settings = new Environment(values);

  /** Enhancers add up; any other setting replaces its earlier value. */
  public void set(String name, @Nullable String value) {
    values.merge(
        name,
        requireNonNullElse(value, ""),
        (old, added) -> name.equals("enhancers") ? old + "," + added : added);
  }

  /** Starts a client of the bridge's own, which closes with it. */
  public Bridge start() {
    LineMapping mapping = mapping();
    String project = settings.get("logDestinationProjectId");
    String level = requireNonNullElse(settings.get("flushLevel"), "");
    String flushSeverity = requireNonNullElse(SettingParser.find(level, FLUSH_LEVELS), level);
    String parent = project == null ? null : "projects/" + project;
    String keyFile = settings.get("credentialsFile");
    VariableOverrides overrides =
        new VariableOverrides(System.getenv())
            .set("destination", "LOG_DESTINATION", destination())
            .set("log", "LOG_NAME", settings.get("log"))
            .set("flushLevel", "LOG_FLUSHSEVERITY", flushSeverity)
            .set("resourceType", "LOG_RESOURCE_TYPE", settings.get("resourceType"))
            .set("credentialsFile", "GOOGLE_APPLICATION_CREDENTIALS", keyFile)
            .set("logDestinationProjectId", "LOG_PARENT", parent);
    ClientSettings client =
        new ClientSettings(
            LogName.requireId("log", requireNonNullElse(settings.get("log"), DEFAULT_LOG)));
    client.ownedByBridge = true;
    client.environment = new Environment(overrides.variables());
    client.fillFromContext = flag("autoPopulateMetadata", true);
    String timeout = settings.get("shutdownTimeout");
    if (timeout != null) {
      client.shutdownTimeout = SettingParser.duration("shutdownTimeout", timeout);
    }
    list("enhancers").forEach(name -> client.enhancers.add(enhancer(name)));
    return new Bridge(overrides.build(() -> ClientFactory.start(client)), mapping, true);
  }

  /** Logs to a client that someone else has set up and will close. */
  public Bridge startOn(LogClient client) {
    return new Bridge(InternalAccess.CLIENT.unwrap(client), mapping(), false);
  }

  private LineMapping mapping() {
    LineMapping.Mdc mdc =
        SettingParser.choice(
            "mdc",
            requireNonNullElse(settings.get("mdc"), "fields"),
            SettingParser.table(
                Map.entry("fields", LineMapping.Mdc.FIELDS),
                Map.entry("labels", LineMapping.Mdc.LABELS),
                Map.entry("none", LineMapping.Mdc.NONE)));
    return new LineMapping(mdc, Set.copyOf(list("mdcLabels")), flag("callerData", false));
  }

  private @Nullable String destination() {
    if (flag("redirectToStdout", false)) {
      return "gcp";
    }
    boolean wantsApi = settings.hasAll("redirectToStdout") || settings.firstOf(OF_THE_API) != null;
    boolean unnamed =
        !settings.hasAll("destination")
            && !new Environment(System.getenv()).hasAll("LOG_DESTINATION");
    return wantsApi && unnamed ? "stackdriver" : settings.get("destination");
  }

  private boolean flag(String name, boolean otherwise) {
    String value = settings.get(name);
    return value == null ? otherwise : SettingParser.flag(name, value);
  }

  private List<String> list(String name) {
    return SettingParser.list(values.getOrDefault(name, ""));
  }

  private static Enhancer enhancer(String className) {
    ClassLoader loader =
        requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Enhancer.class.getClassLoader());
    try {
      return Class.forName(className, true, loader)
          .asSubclass(Enhancer.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError fault) {
      String rule = "name public classes that implement dev.sluice.Enhancer and take no arguments";
      throw (IllegalArgumentException) Checks.refuse("enhancers", rule, className).initCause(fault);
    }
  }
}
