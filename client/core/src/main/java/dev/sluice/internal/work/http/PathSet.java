package dev.sluice.internal.work.http;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.config.Checks;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** Paths, written as Spring's mappings are: with {@code *}, {@code **} and {@code {name}}. */
public final class PathSet {
  public static final PathSet NONE = new PathSet(List.of());

  /** The groups: any number of segments, a variable, its expression, and the rest of a segment. */
  private static final Pattern WILDCARD =
      Pattern.compile(
          "(/(?:\\*\\*|\\{\\*\\w+})(?=/|$))|(\\{[\\w-]+(?::((?:[^{}]|\\{[^{}]*})+))?})|\\*(?!\\*)");

  /** Most paths fail on the literal start, at no cost. */
  private record Path(String start, Pattern whole) {
    boolean matches(String path, int from) {
      return path.startsWith(start, from)
          && whole.matcher(path).region(from, path.length()).matches();
    }
  }

  private final List<Path> paths;

  private PathSet(List<Path> paths) {
    this.paths = paths;
  }

  public PathSet plus(String setting, String... more) {
    Stream<Path> parsed =
        Stream.of(more).map(pattern -> parse(setting, requireNonNull(pattern, setting)));
    return new PathSet(Stream.concat(paths.stream(), parsed).toList());
  }

  /**
   * Tries the whole path, and what follows the base. A path that climbs out again is never covered,
   * so that a client cannot hide behind one.
   */
  public boolean covers(String path, String base) {
    boolean based = !base.isEmpty() && path.startsWith(base);
    for (int i = 0; i < paths.size(); i++) {
      if (paths.get(i).matches(path, 0) || (based && paths.get(i).matches(path, base.length()))) {
        return !path.contains("..") && !path.contains("%2e") && !path.contains("%2E");
      }
    }
    return false;
  }

  private static Path parse(String setting, String pattern) {
    String[] literals = WILDCARD.split(pattern, -1);
    if (!pattern.startsWith("/") || String.join("", literals).matches("(?s).*[*?].*")) {
      throw refusal(setting, pattern);
    }
    StringBuilder expression = new StringBuilder(Pattern.quote(literals[0]));
    Matcher wildcard = WILDCARD.matcher(pattern);
    for (int next = 1; wildcard.find(); next++) {
      expression.append(expressionFor(wildcard)).append(Pattern.quote(literals[next]));
    }
    try {
      return new Path(literals[0], Pattern.compile(expression.toString()));
    } catch (PatternSyntaxException badVariable) {
      throw refusal(setting, pattern);
    }
  }

  private static String expressionFor(Matcher wildcard) {
    if (wildcard.group(1) != null) {
      return "(?:/.*)?";
    } else if (wildcard.group(2) == null) {
      return "[^/]*";
    }
    return wildcard.group(3) == null ? "[^/]+" : "(?:" + wildcard.group(3) + ")";
  }

  private static IllegalArgumentException refusal(String setting, String pattern) {
    return Checks.refuse(
        setting, "be paths such as /healthz, /actuator/** or /tenants/*/ping", pattern);
  }
}
