package dev.sluice.otlp.internal.setup;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.SpoolSettings;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One client's settings, each by precedence: code, the variable for logs, the general variable, and
 * the default. A bad one is refused under the name by which it was given.
 */
public final class OtlpSettings {
  private static final String GENERAL = "OTEL_EXPORTER_OTLP_";
  private static final String FOR_LOGS = GENERAL + "LOGS_";
  private static final String LOGS_PATH = "/v1/logs";
  private static final int GRPC_PORT = 4317;
  private static final int HTTP_PORT = 4318;
  private static final Map<String, Boolean> IS_GRPC =
      SettingParser.table(Map.entry("http/protobuf", false), Map.entry("grpc", true));
  private static final Map<String, Boolean> IS_GZIP =
      SettingParser.table(Map.entry("gzip", true), Map.entry("none", false));
  private static final Map<String, Boolean> IS_GOOGLE =
      SettingParser.table(Map.entry("standard", false), Map.entry("google", true));

  public final boolean grpc;
  public final Address address;
  public final Headers headers;
  public final boolean gzip;
  public final Duration timeout;
  public final Tls tls;
  public final boolean googleProfile;
  public final Map<String, String> resource;

  private final Environment environment;

  public OtlpSettings(OtlpOptions code, ClientIdentity client) {
    this.environment = client.environment();
    if (environment.hasAll(SpoolSettings.DIRECTORY_VARIABLE)) {
      throw new IllegalArgumentException(
          SpoolSettings.DIRECTORY_VARIABLE
              + " must not be set, since the destination otlp has no spool. Give the collector a persistent queue instead. A spool for the API alone can be set in code.");
    }
    this.grpc = pick(code.grpc(), variable("PROTOCOL"), oneOf(IS_GRPC), false);
    if (grpc) {
      requireGrpc(code.grpc() != null ? "grpc" : variable("PROTOCOL"));
    }
    this.address = address(code.endpoint());
    this.headers = headers(code.headers());
    this.gzip = pick(code.gzip(), variable("COMPRESSION"), oneOf(IS_GZIP), false);
    this.timeout =
        pick(
            code.callTimeout(), variable("TIMEOUT"), OtlpSettings::timeout, Duration.ofSeconds(10));
    this.tls =
        new Tls(
            pick(
                code.trustedCertificates(),
                variable("CERTIFICATE"),
                OtlpSettings::certificatesIn,
                List.of()),
            code.clientCertificate() != null ? code.clientCertificate() : clientCertificate());
    this.googleProfile = pick(code.googleProfile(), "LOG_OTLP_PROFILE", oneOf(IS_GOOGLE), false);
    this.resource = ResourceAttributes.of(client, code.resourceAttributes(), googleProfile);
  }

  /** Returns what to add to a failure that the other protocol's usual port would explain. */
  public String protocolHint() {
    return address.endpoint().port() != (grpc ? HTTP_PORT : GRPC_PORT)
        ? ""
        : " That port usually speaks the other protocol: try %sPROTOCOL=%s."
            .formatted(GENERAL, grpc ? "http/protobuf" : "grpc");
  }

  private Address address(@Nullable Address inCode) {
    String variable = variable("ENDPOINT");
    String text = environment.get(variable);
    Address given;
    if (inCode != null) {
      given = inCode;
    } else if (text == null) {
      given = new Address(false, new Endpoint("localhost", grpc ? GRPC_PORT : HTTP_PORT), "", "");
    } else if (grpc && !text.contains("://")) {
      boolean insecure = pick(null, variable("INSECURE"), SettingParser::flag, false);
      given = Address.parse(variable, (insecure ? "http://" : "https://") + text);
    } else {
      given = Address.parse(variable, text);
    }
    String base = given.path().replaceFirst("/$", "");
    if (grpc) {
      if (!base.isEmpty() || !given.query().isEmpty()) {
        throw Checks.refuse(inCode != null ? "endpoint" : variable, "have no path for gRPC", given);
      }
      return given;
    }
    if (inCode != null) {
      return base.isEmpty() ? given.withPath(LOGS_PATH) : given;
    }
    if (variable.startsWith(FOR_LOGS)) {
      return base.isEmpty() ? given.withPath("/") : given;
    }
    return given.withPath(base + LOGS_PATH);
  }

  private Headers headers(Map<String, String> inCode) {
    String variable = variable("HEADERS");
    Map<String, String> all = new LinkedHashMap<>();
    KeyValueList.read(environment, variable)
        .forEach((name, value) -> Headers.put(all, variable, name, value));
    all.putAll(inCode);
    for (String name : all.keySet()) {
      if (grpc && name.endsWith("-bin")) {
        throw Checks.refuse(
            inCode.containsKey(name) ? "header" : variable, "name no binary header of gRPC", name);
      }
    }
    return new Headers(all);
  }

  private Pem.@Nullable Identity clientCertificate() {
    String chainVariable = variable("CLIENT_CERTIFICATE");
    String keyVariable = variable("CLIENT_KEY");
    String chain = environment.get(chainVariable);
    String key = environment.get(keyVariable);
    if (chain == null && key == null) {
      return null;
    }
    if (chain == null || key == null) {
      throw new IllegalArgumentException(
          chainVariable + " and " + keyVariable + " must be set together");
    }
    return Pem.identity(
        certificatesIn(chainVariable, chain), keyVariable, Pem.read(keyVariable, key));
  }

  /** Returns the name of the variable for logs if that is set, and else of the general one. */
  private String variable(String suffix) {
    return (environment.hasAll(FOR_LOGS + suffix) ? FOR_LOGS : GENERAL) + suffix;
  }

  private <T> T pick(
      @Nullable T inCode, String variable, BiFunction<String, String, T> parse, T otherwise) {
    String value = environment.get(variable);
    return inCode != null ? inCode : value == null ? otherwise : parse.apply(variable, value);
  }

  private static BiFunction<String, String, Boolean> oneOf(Map<String, Boolean> choices) {
    return (variable, value) -> SettingParser.choice(variable, value, choices);
  }

  /** The specification has milliseconds, and zero for no limit. Java's SDK also takes a unit. */
  private static Duration timeout(String variable, String value) {
    if (!value.matches("\\d{1,12}")) {
      return SettingParser.duration(variable + ", unless it is a number of milliseconds,", value);
    }
    long millis = Long.parseLong(value);
    return millis == 0 ? Duration.ofNanos(Nanos.NEVER) : Duration.ofMillis(millis);
  }

  private static List<Certificate> certificatesIn(String variable, String file) {
    return Pem.certificates(variable, Pem.read(variable, file));
  }

  private static void requireGrpc(String setting) {
    if (!ClassPath.has("dev.sluice.grpc.CloudLogging")) {
      throw new IllegalStateException(
          setting + " chooses gRPC, which needs the dependency dev.sluice:sluice-grpc");
    }
  }
}
