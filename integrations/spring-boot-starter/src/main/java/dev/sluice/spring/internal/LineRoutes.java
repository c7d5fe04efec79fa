package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.bridge.Bridge;
import dev.sluice.internal.bridge.Exclusions;
import dev.sluice.internal.bridge.Line;
import dev.sluice.spring.internal.BridgePlan.Mode;
import dev.sluice.spring.internal.Output.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the application's own configuration sends each logger's lines. Sluice takes a line if a
 * console would have printed it, or without a console, if one of the root's appenders would. It
 * takes no other line that a filter denies or that a mask may change.
 *
 * <p>Any thread may ask it. Its framework changes it, under a lock.
 */
final class LineRoutes {
  /**
   * One logger's, and that of the loggers below it.
   *
   * @param consoles those that Sluice may stand in for
   * @param deciders one of these must accept a line; null if the logger has no appender at all
   * @param masked whether its lines also reach an appender with a mask
   */
  private record Route(
      String logger,
      List<Output> consoles,
      @Nullable List<Output> deciders,
      boolean masked,
      Exclusions exclusions) {}

  private static final Route OPEN = new Route("", List.of(), null, false, Exclusions.NONE);

  /** The characters before the next part of a logger's name. */
  private final String separators;

  private final List<Output> detached = new ArrayList<>();

  /** The longest name first. */
  private volatile List<Route> routes = List.of();

  private volatile BridgePlan plan = BridgePlan.NONE;
  private volatile List<String> warnings = List.of();

  LineRoutes(String separators) {
    this.separators = separators;
  }

  /** Forgets the detached consoles of a configuration that has been replaced. */
  void forget(Predicate<Output> outdated) {
    detached.removeIf(outdated);
  }

  /** Reads the configuration anew, and detaches or attaches its consoles as the plan says. */
  void update(BridgePlan wanted, List<Output> attached, Set<String> notAdditive) {
    detached.removeIf(console -> attached.stream().anyMatch(back -> isSame(console, back)));
    List<Output> outputs = Stream.concat(attached.stream(), detached.stream()).toList();
    if (outputs.isEmpty() && wanted.equals(plan)) {
      return; // A reload has begun, and until it ends the last rules hold.
    }
    Map<Output, HiddenContent> usable = new HashMap<>();
    Map<Output, String> masks = new HashMap<>();
    for (Output output : outputs) {
      HiddenContent hidden = hiddenBy(output, wanted);
      if (hidden.mask() != null) {
        masks.put(output, hidden.mask());
      }
      if (hidden.mask() == null || wanted.despiteMasks()) {
        usable.put(output, hidden);
      }
    }
    List<String> loggers =
        Stream.of(Stream.of(""), notAdditive.stream(), outputs.stream().map(Output::logger))
            .flatMap(names -> names)
            .distinct()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    List<Route> found = new ArrayList<>();
    Set<String> toSay = new LinkedHashSet<>();
    for (String logger : loggers) {
      List<String> ancestry = ancestryOf(logger, loggers, notAdditive);
      List<Output> reached =
          outputs.stream().filter(output -> ancestry.contains(output.logger())).toList();
      List<Output> deciders = decidersOf(reached, ancestry.contains(""), outputs);
      found.add(route(logger, deciders, !usable.keySet().containsAll(reached), usable, wanted));
      if (deciders != null && !deciders.isEmpty() && wanted.mode() != Mode.LEVELS) {
        deciders.forEach(Output::shareFilters);
        reached.forEach(
            output -> wanted.warningFor(output, masks.get(output)).ifPresent(toSay::add));
      }
    }
    plan = wanted;
    routes = found;
    warnings = List.copyOf(toSay);
    for (Output output : outputs) {
      setDetached(
          output, wanted.mode().detaches() && output.isConsole() && usable.containsKey(output));
    }
  }

  /** Returns what the operator should know of the configuration. */
  List<String> warnings() {
    return warnings;
  }

  /** Gives the line to the bridge, unless the application would not have shown it. */
  void pass(Line line, Bridge bridge) {
    Route route = routeOf(line);
    if (route.deciders == null || takes(line, route, route.deciders)) {
      bridge.log(line, route.exclusions);
    }
  }

  private boolean takes(Line line, Route route, List<Output> deciders) {
    boolean ofConsoles = !route.consoles.isEmpty();
    boolean inTheirPlace = ofConsoles && plan.mode() == Mode.AS_CONSOLE;
    if (route.masked && !ofConsoles) {
      return false;
    }
    // A threshold says how much goes to that appender, and nothing of other destinations.
    boolean despiteThresholds = !deciders.isEmpty() && !inTheirPlace && !route.masked;
    for (int i = 0; i < deciders.size(); i++) {
      Verdict verdict = Verdict.DENIED;
      try {
        verdict = deciders.get(i).judge(line, inTheirPlace);
      } catch (RuntimeException brokenFilter) {
        // Its appender would not have written the line either.
      }
      if (verdict == Verdict.SHOWN) {
        return true;
      }
      despiteThresholds &= verdict != Verdict.DENIED;
    }
    return despiteThresholds;
  }

  /** Gives a held line to the consoles that missed it. */
  void print(Line line) {
    routeOf(line).consoles.forEach(console -> console.print(line));
  }

  /** A format that cannot be read must not stop the application. */
  private static HiddenContent hiddenBy(Output output, BridgePlan plan) {
    try {
      return output.hiddenContent(plan.structured());
    } catch (RuntimeException | LinkageError fault) {
      return HiddenContent.by("a format that Sluice cannot read (" + fault + ")");
    }
  }

  private Route routeOf(Line line) {
    String logger = requireNonNullElse(line.loggerName(), "");
    List<Route> known = routes;
    for (int i = 0; i < known.size(); i++) {
      if (isWithin(logger, known.get(i).logger)) {
        return known.get(i);
      }
    }
    return OPEN;
  }

  private static Route route(
      String logger,
      @Nullable List<Output> deciders,
      boolean masked,
      Map<Output, HiddenContent> usable,
      BridgePlan plan) {
    Exclusions exclusions = plan.structured().exclusions();
    if (deciders == null) {
      return new Route(logger, List.of(), null, masked, exclusions);
    }
    List<Output> kept = deciders.stream().filter(usable::containsKey).toList();
    for (Output output : kept) {
      exclusions = exclusions.and(requireNonNull(usable.get(output)).exclusions());
    }
    return new Route(
        logger, kept.stream().filter(Output::isConsole).toList(), kept, masked, exclusions);
  }

  /** Returns the loggers whose appenders get this one's lines. */
  private List<String> ancestryOf(String logger, List<String> loggers, Set<String> notAdditive) {
    List<String> ancestry = new ArrayList<>();
    for (String candidate : loggers) {
      if (isWithin(logger, candidate)) {
        ancestry.add(candidate);
        if (notAdditive.contains(candidate)) {
          break;
        }
      }
    }
    return ancestry;
  }

  private static @Nullable List<Output> decidersOf(
      List<Output> reached, boolean reachesRoot, List<Output> outputs) {
    if (reached.stream().anyMatch(Output::isConsole)) {
      return reached.stream().filter(Output::isConsole).toList();
    }
    List<String> ofRoot =
        outputs.stream().filter(output -> output.logger().isEmpty()).map(Output::name).toList();
    return ofRoot.isEmpty() && reachesRoot
        ? null
        : reached.stream().filter(output -> ofRoot.contains(output.name())).toList();
  }

  private void setDetached(Output output, boolean wanted) {
    if (wanted && !detached.contains(output)) {
      detached.add(output);
      output.detach();
    } else if (!wanted && detached.remove(output)) {
      output.attach();
    }
  }

  private boolean isWithin(String logger, String ancestor) {
    return ancestor.isEmpty()
        || (logger.startsWith(ancestor)
            && (logger.length() == ancestor.length()
                || separators.indexOf(logger.charAt(ancestor.length())) >= 0));
  }

  /** The application may put a console back, or a new one in its place. */
  private static boolean isSame(Output one, Output other) {
    return one.logger().equals(other.logger()) && one.name().equals(other.name());
  }
}
