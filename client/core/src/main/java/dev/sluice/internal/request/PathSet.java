package dev.sluice.internal.request;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.config.Checks;
import java.util.List;
import java.util.stream.Stream;

/** Exact paths, and subtrees written as {@code /path/**}. */
public final class PathSet {
  public static final PathSet NONE = new PathSet(List.of());
  private static final String SUBTREE = "/**";

  private final List<String> patterns;

  private PathSet(List<String> patterns) {
    this.patterns = patterns;
  }

  public PathSet plus(String setting, String... more) {
    for (String pattern : more) {
      if (!requireNonNull(pattern, setting).matches("/[^*?]*|(/[^*?]*)?/\\*\\*")) {
        throw Checks.refuse(setting, "be paths such as /healthz or /actuator/**", pattern);
      }
    }
    return new PathSet(Stream.concat(patterns.stream(), Stream.of(more)).toList());
  }

  /** A path that climbs out again is never covered, so that a client cannot hide behind one. */
  public boolean covers(String path) {
    for (String pattern : patterns) {
      if (pattern.endsWith(SUBTREE) ? isWithin(path, pattern) : path.equals(pattern)) {
        return !path.contains("..") && !path.contains("%2e") && !path.contains("%2E");
      }
    }
    return false;
  }

  private static boolean isWithin(String path, String pattern) {
    int root = pattern.length() - SUBTREE.length();
    return path.regionMatches(0, pattern, 0, root)
        && (path.length() == root || path.charAt(root) == '/');
  }
}
