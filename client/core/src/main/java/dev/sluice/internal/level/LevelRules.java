package dev.sluice.internal.level;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Severity;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.entry.TopicHierarchy;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Levels by topic and scope. Immutable. A threshold is a severity's ordinal, or {@link #OFF}.
 *
 * @param hasOwnDefault whether someone chose the fallback, which then wins over a framework's
 */
public record LevelRules(int fallback, boolean hasOwnDefault, Map<Target, Integer> thresholds) {
  public static final int OFF = Severity.values().length;

  private static final String ANY = "";

  /** What go-logger, whose grammar this is, calls the scope of a logger without one. */
  private static final String NO_SCOPE = "main";

  private static final String NAME = "[^{}:;,*\\s]";
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?<level>\\w+)(?::\\{(?<topic>"
              + NAME
              + "*|\\*)(?:\\.\\*)?(?::(?<scopes>"
              + NAME
              + "+(?:,"
              + NAME
              + "+)*))?})?");

  record Target(String topic, String scope) {}

  public static LevelRules of(Severity level) {
    return new LevelRules(level.ordinal(), true, Map.of());
  }

  public static LevelRules unset() {
    return new LevelRules(Severity.INFO.ordinal(), false, Map.of());
  }

  /** Of two clauses for the same thing, the last wins. Without a default clause it is INFO. */
  public static LevelRules parse(String setting, String text) {
    int fallback = Severity.INFO.ordinal();
    boolean hasOwnDefault = false;
    Map<Target, Integer> thresholds = new LinkedHashMap<>();
    for (String clause : requireNonNull(text, setting).split(";", -1)) {
      if (clause.isBlank()) {
        continue;
      }
      Matcher parts = CLAUSE.matcher(clause.strip().replaceAll("\\s*([{}:,])\\s*", "$1"));
      if (!parts.matches()) {
        throw Checks.refuse(
            setting,
            "be clauses such as INFO, DEBUG:{topic}, TRACE:{topic:scope1,scope2} or WARN:{:scope}, with ; between them",
            text);
      }
      int threshold = thresholdOf(setting, parts.group("level"));
      String topic = orAny(requireNonNullElse(parts.group("topic"), ANY));
      for (String name : requireNonNullElse(parts.group("scopes"), ANY).split(",", -1)) {
        String scope = orAny(name);
        if (topic.equals(ANY) && scope.equals(ANY)) {
          fallback = threshold;
          hasOwnDefault = true;
        } else {
          thresholds.put(new Target(topic, scope), threshold);
        }
      }
    }
    return new LevelRules(fallback, hasOwnDefault, thresholds);
  }

  /** Returns these rules with a default that lets at least this severity through. */
  public LevelRules atMost(Severity level) {
    return new LevelRules(Math.min(fallback, level.ordinal()), true, thresholds);
  }

  LevelRules stepped(int steps) {
    int highest = Math.max(fallback, Severity.EMERGENCY.ordinal());
    return new LevelRules(Math.max(0, Math.min(highest, fallback + steps)), true, thresholds);
  }

  /** Returns these rules with the default of a framework, unless they have their own. */
  LevelRules withDefault(int threshold) {
    return hasOwnDefault ? this : new LevelRules(threshold, false, thresholds);
  }

  LevelRules withoutOwnDefault() {
    return new LevelRules(fallback, false, thresholds);
  }

  /** Returns these rules and a framework's levels by topic. For the same topic, those win. */
  LevelRules plus(Map<String, Integer> byTopic) {
    Map<Target, Integer> all = new LinkedHashMap<>(thresholds);
    byTopic.forEach((topic, threshold) -> all.put(new Target(topic, ANY), threshold));
    return new LevelRules(fallback, hasOwnDefault, all);
  }

  int lowest() {
    return thresholds.values().stream().reduce(fallback, Math::min);
  }

  int thresholdFor(String topic, @Nullable String scope) {
    if (thresholds.isEmpty()) {
      return fallback;
    }
    String own = requireNonNullElse(scope, NO_SCOPE);
    Integer byTopic =
        TopicHierarchy.nearest(
            topic,
            prefix ->
                thresholds.getOrDefault(
                    new Target(prefix, own), thresholds.get(new Target(prefix, ANY))));
    return byTopic != null ? byTopic : thresholds.getOrDefault(new Target(ANY, own), fallback);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(";").add(nameOf(fallback));
    thresholds.forEach(
        (target, threshold) ->
            text.add(
                nameOf(threshold)
                    + ":{"
                    + target.topic()
                    + (target.scope().equals(ANY) ? "" : ":" + target.scope())
                    + "}"));
    return text.toString();
  }

  private static String orAny(String name) {
    return name.equals("*") || name.equals("any") ? ANY : name;
  }

  private static int thresholdOf(String setting, String name) {
    Map<String, Integer> choices = new LinkedHashMap<>();
    SettingParser.SEVERITIES.forEach((word, severity) -> choices.put(word, severity.ordinal()));
    Stream.of("OFF", "NEVER").forEach(word -> choices.put(word, OFF));
    // As filters, go-logger lets everything through both.
    Stream.of("ALWAYS", "UNSET").forEach(word -> choices.put(word, Severity.TRACE.ordinal()));
    return SettingParser.choice(setting, name, choices);
  }

  private static String nameOf(int threshold) {
    return threshold == OFF ? "OFF" : Severity.values()[threshold].name();
  }
}
