package dev.sluice.otlp.internal.setup;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.transport.ClientIdentity;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Says who sends the records. */
public final class ResourceAttributes {
  /** Where the collector's {@code googlecloud} exporter looks for the project. */
  public static final String PROJECT = "gcp.project.id";

  private static final String NAME = "service.name";
  private static final String VERSION = "service.version";

  private ResourceAttributes() {}

  /** Each source wins over those before it. */
  static Map<String, String> of(
      ClientIdentity client, Map<String, String> inCode, boolean googleProfile) {
    Environment environment = client.environment();
    Map<String, String> attributes = new LinkedHashMap<>();
    put(attributes, Service.detect(environment, client.name()));
    attributes.put("telemetry.sdk.name", "sluice");
    attributes.put("telemetry.sdk.language", "java");
    if (googleProfile) {
      put(attributes, PROJECT, environment.firstOf("GOOGLE_CLOUD_PROJECT", "GOOGLE_PROJECT_ID"));
    }
    attributes.putAll(KeyValueList.read(environment, "OTEL_RESOURCE_ATTRIBUTES"));
    put(attributes, NAME, environment.get("OTEL_SERVICE_NAME"));
    if (client.service() != null) {
      put(attributes, client.service());
    }
    attributes.putAll(inCode);
    return attributes;
  }

  private static void put(Map<String, String> attributes, Service service) {
    put(attributes, NAME, service.name());
    put(attributes, VERSION, service.version());
  }

  private static void put(Map<String, String> attributes, String key, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      attributes.put(key, value);
    }
  }
}
