package dev.sluice.internal.setup;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.Destination;
import dev.sluice.Preset;
import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.Bindings;
import dev.sluice.internal.capture.CaptureSettings;
import dev.sluice.internal.capture.ReentryGuard;
import dev.sluice.internal.capture.RepeatLimiter;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.TextLimiter;
import dev.sluice.internal.format.Formats;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.level.TraceShare;
import dev.sluice.internal.mapper.JacksonMapper;
import dev.sluice.internal.redact.EnvelopeCipher;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.value.ValueReader;
import dev.sluice.internal.volume.VolumeTable;
import dev.sluice.redact.Sensitive;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Works out the settings of each part of a client. One that has a variable goes by precedence:
 * code, environment, preset, default.
 */
final class EffectiveSettings {
  private static final Map<String, Preset> PRESETS =
      SettingParser.table(
          Map.entry("development dev", Preset.DEVELOPMENT),
          Map.entry("production prod", Preset.PRODUCTION));
  private static final Map<String, Sensitive> PATTERNS =
      SettingParser.table(
          Map.entry("card card_number", Sensitive.CARD_NUMBER),
          Map.entry("email", Sensitive.EMAIL),
          Map.entry("phone", Sensitive.PHONE),
          Map.entry("ipv4", Sensitive.IPV4),
          Map.entry("ipv6", Sensitive.IPV6),
          Map.entry("mac mac_address", Sensitive.MAC_ADDRESS),
          Map.entry("bearer bearer_token", Sensitive.BEARER_TOKEN),
          Map.entry("credential credentials", Sensitive.CREDENTIAL));
  private static final Pattern NOT_A_NAME =
      Pattern.compile("[*?^\\\\{}()=\"'“”]|^[\\[#]|:$|^[^\\p{L}\\p{N}]*$");

  private static final String FALLBACK = "fallback";

  /** With an exponent, since that is how Java prints a small number that YAML has given it. */
  private static final String DECIMAL = "((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE]-?\\d{1,2})?)";

  private final ClientSettings code;
  private final @Nullable Preset preset;
  private final boolean development;

  EffectiveSettings(ClientSettings code) {
    this.code = code;
    this.preset =
        code.preset != null
            ? code.preset
            : read("LOG_PRESET", (name, value) -> SettingParser.choice(name, value, PRESETS));
    this.development = preset == Preset.DEVELOPMENT;
  }

  String logName() {
    return pick(code.logName, "LOG_NAME", LogName::requireId, code.name);
  }

  List<DeliverySettings> destinations() {
    List<DestinationSettings> given = code.destinations;
    if (given.isEmpty()) {
      List<Destination> named =
          pick(null, "LOG_DESTINATION", DestinationNames::parse, List.of(Destination.stdout()));
      given = named.stream().map(DestinationSettings::new).toList();
    }
    Set<String> names = new HashSet<>(Set.of(FALLBACK));
    List<DeliverySettings> destinations = new ArrayList<>();
    for (DestinationSettings own : given) {
      String wanted = requireNonNullElse(own.name, own.destination.name());
      String name = wanted;
      for (int copy = 2; !names.add(name); copy++) {
        name = wanted + "-" + copy;
      }
      destinations.add(delivery(own, name));
    }
    return destinations;
  }

  @Nullable DeliverySettings fallback() {
    return code.fallback == null
        ? null
        : delivery(new DestinationSettings(code.fallback), FALLBACK);
  }

  /** Returns the format of the destinations that have none. */
  LineFormat.Factory format() {
    LineFormat.Factory ofPreset =
        development ? Formats.CONSOLE : preset == null ? Formats.BY_TERMINAL : Formats.GOOGLE;
    return pick(null, "LOG_CONVERTER", Formats::named, ofPreset);
  }

  LevelRules levels() {
    LevelRules rules =
        pick(
            code.levels,
            "LOG_LEVEL",
            LevelRules::parse,
            development ? LevelRules.of(Severity.DEBUG) : LevelRules.unset());
    // Other tools use this variable too, with values such as express:*.
    return code.levels == null
            && pick(null, "DEBUG", (name, value) -> SettingParser.isYes(value), false)
        ? rules.atMost(Severity.DEBUG)
        : rules;
  }

  /** Here the environment adds to the code: neither can reveal what the other hides. */
  RedactionRules redaction() {
    RedactionRules rules =
        RedactionRules.NONE.withKeys(
            pick(null, "LOG_REDACT_KEYS", EffectiveSettings::keys, List.of()));
    rules =
        rules.withReady(pick(null, "LOG_REDACT_PATTERNS", EffectiveSettings::patterns, List.of()));
    UnaryOperator<String> sealer = read("LOG_OBFUSCATION_KEY", EnvelopeCipher::sealer);
    return (sealer == null ? rules : rules.withReplacement(sealer)).plus(code.redaction);
  }

  CaptureSettings capture(RedactionRules redaction, DeliveryGroup deliveries) {
    Service service =
        code.service != null ? code.service : Service.detect(code.environment, code.name);
    JacksonMapper mappers = new JacksonMapper();
    if (code.objectMapper != null) {
      mappers.use(code.objectMapper);
    }
    ValueReader values = ValueReader.hiding(redaction.keys(), mappers);
    Map<String, Object> fields = new LinkedHashMap<>();
    if (code.environmentName != null) {
      fields.put("service", service.name());
      fields.computeIfAbsent("version", key -> service.version());
      fields.put("environment", code.environmentName);
      fields.put("host", Service.hostName(code.environment));
      fields.put("pid", ProcessHandle.current().pid());
    }
    code.fields.forEach((key, value) -> fields.put(key, values.unlessLazy(value)));

    Sampler sampler = sampler();
    return new CaptureSettings(
        logName(),
        code.environment,
        new Bindings(
            Pairs.of(fields), Pairs.of(code.labels), redaction, redaction.redactor(), values, null),
        mappers,
        Map.copyOf(code.logNamesByTopic),
        code.fillFromContext,
        pick(code.sourceLocation, "LOG_SOURCEINFO", SettingParser::flag, development),
        new TextLimiter(UnaryOperator.identity()).apply(service),
        code.reportErrorsWithoutCause,
        pick(code.foldStackTraces, "LOG_FOLD_STACK_TRACES", SettingParser::flag, false),
        sampler,
        sampler != null && sampler.hasLimit() ? new RepeatLimiter(sampler, deliveries) : null,
        pick(null, "LOG_SAMPLE_SUCCESSFUL", EffectiveSettings::share, TraceShare.ALL),
        read("LOG_SLOW_AFTER", SettingParser::duration),
        List.copyOf(code.enhancers),
        pick(code.omitEmptyValues, "LOG_OMITEMPTY", SettingParser::flag, false),
        deliveries.smallestQueueBytes(),
        new ReentryGuard(1),
        // A supplier may log an entry that has a supplier of its own, and there it ends.
        new ReentryGuard(2));
  }

  double pricePerGib() {
    return pick(
        code.pricePerGib,
        "LOG_PRICE_PER_GIB",
        EffectiveSettings::price,
        VolumeTable.USUAL_PRICE_PER_GIB);
  }

  private @Nullable Sampler sampler() {
    Sampler.Rate rate =
        pick(
            code.sampling,
            "LOG_SAMPLING",
            EffectiveSettings::rate,
            preset == Preset.PRODUCTION ? new Sampler.Rate(100, 100) : Sampler.Rate.ALL);
    long origin = System.nanoTime();
    int limit = pick(code.repeats, "LOG_REPEATS", EffectiveSettings::repeats, Sampler.NO_LIMIT);
    return rate.thenOneIn() == 1 && limit == Sampler.NO_LIMIT
        ? null
        : new Sampler(rate, limit, () -> System.nanoTime() - origin);
  }

  private DeliverySettings delivery(DestinationSettings own, String name) {
    int entries = pick(code.maxQueuedEntries, "LOG_QUEUESIZE", EffectiveSettings::entries, 65_536);
    long bytes = pick(code.maxQueuedBytes, "LOG_QUEUEBYTES", EffectiveSettings::bytes, 32L << 20);
    Duration maxWait =
        pick(code.maxWait, "LOG_WHENFULL", EffectiveSettings::maxWait, Duration.ofSeconds(1));
    Duration interval = Duration.ofMillis(development ? 20 : 200);
    Capacity queue =
        new Capacity(
            requireNonNullElse(own.maxQueuedEntries, entries),
            requireNonNullElse(own.maxQueuedBytes, bytes));
    if (code.maxBatchEntries != null && code.maxBatchEntries > queue.entries()) {
      throw new IllegalStateException(
          "maxBatchEntries (%s) must not exceed maxQueuedEntries (%s)"
              .formatted(code.maxBatchEntries, queue.entries()));
    }
    return new DeliverySettings(
        name,
        own.destination.name(),
        own.destination::open,
        own.filter(),
        queue,
        queue.batch(code.maxBatchEntries),
        code.maxCallsInFlight,
        pick(code.flushSeverity, "LOG_FLUSHSEVERITY", SettingParser::severity, Severity.ERROR),
        Nanos.of(pick(code.flushInterval, "LOG_FLUSHFREQUENCY", SettingParser::duration, interval)),
        Nanos.of(requireNonNullElse(own.maxWait, maxWait)),
        Nanos.of(code.maxRetryTime));
  }

  private <T> T pick(
      @Nullable T inCode, String variable, BiFunction<String, String, T> parse, T otherwise) {
    return inCode != null ? inCode : requireNonNullElse(read(variable, parse), otherwise);
  }

  private <T> @Nullable T read(String variable, BiFunction<String, String, T> parse) {
    String value = code.environment.get(variable);
    return value == null ? null : parse.apply(variable, value);
  }

  /** A key that no field or text would ever have must not look as if it hid something. */
  private static List<String> keys(String name, String value) {
    List<String> keys = SettingParser.list(value);
    if (keys.isEmpty() || keys.stream().anyMatch(key -> key.matches("(?s).*[\\s;|，、].*"))) {
      throw Checks.refuse(name, "have commas between its keys", value);
    }
    if (keys.stream().anyMatch(key -> NOT_A_NAME.matcher(key).find())) {
      throw Checks.refuse(
          name, "list plain names, without wildcards, quotes or placeholders", value);
    }
    return keys;
  }

  private static List<Sensitive> patterns(String name, String value) {
    return SettingParser.list(value).stream().anyMatch("all"::equalsIgnoreCase)
        ? List.of(Sensitive.values())
        : SettingParser.list(value).stream()
            .map(word -> SettingParser.choice(name + ", unless it is all,", word, PATTERNS))
            .toList();
  }

  private static Sampler.Rate rate(String name, String value) {
    Matcher rate = Pattern.compile("(\\d{1,9}) *[,/] *([1-9]\\d{0,8})|(?i:off)").matcher(value);
    if (!rate.matches()) {
      throw Checks.refuse(
          name,
          "be off, or the first each second and one in how many after that, such as 100,50",
          value);
    }
    return rate.group(1) == null
        ? Sampler.Rate.ALL
        : new Sampler.Rate(Integer.parseInt(rate.group(1)), Integer.parseInt(rate.group(2)));
  }

  private static int repeats(String name, String value) {
    return value.matches("(?i)off|false")
        ? Sampler.NO_LIMIT
        : Sampler.requireLimit(name, SettingParser.number(name + ", unless it is off,", value));
  }

  private static TraceShare share(String name, String value) {
    Matcher share = Pattern.compile(DECIMAL + " *(%)?").matcher(value);
    if (!share.matches()) {
      throw Checks.refuse(name, "be a share from 0 to 1, such as 0.05 or 5%", value);
    }
    return TraceShare.of(
        name, Double.parseDouble(share.group(1)) / (share.group(2) == null ? 1 : 100));
  }

  private static double price(String name, String value) {
    Matcher price = Pattern.compile("\\$?" + DECIMAL).matcher(value);
    if (!price.matches()) {
      throw Checks.refuse(name, "be a number of dollars, such as 0.50", value);
    }
    return VolumeTable.requirePrice(name, Double.parseDouble(price.group(1)));
  }

  private static int entries(String name, String value) {
    return Capacity.requireEntries(name, SettingParser.number(name, value));
  }

  private static long bytes(String name, String value) {
    return Capacity.requireBytes(name, SettingParser.bytes(name, value));
  }

  private static Duration maxWait(String name, String value) {
    Duration word =
        SettingParser.find(
            value, Map.of("drop", Duration.ZERO, "wait", ChronoUnit.FOREVER.getDuration()));
    return word != null
        ? word
        : SettingParser.duration(name + ", unless it is drop or wait,", value);
  }
}
