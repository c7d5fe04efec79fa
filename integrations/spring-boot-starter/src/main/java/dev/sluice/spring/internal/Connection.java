package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.bridge.Bridge;
import dev.sluice.internal.bridge.BridgeSettings;
import dev.sluice.internal.bridge.Line;
import dev.sluice.spring.internal.BridgePlan.Mode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Joins the logging framework to the starter's clients. There is one for the JVM, like the
 * framework. Of several clients, as in tests, the latest gets the lines, and all follow the levels.
 */
final class Connection {
  static final Connection INSTANCE = new Connection();

  private record Target(
      LogClient client, @Nullable Bridge bridge, BridgePlan plan, Set<String> said) {}

  /** The latest is last. */
  private final List<Target> targets = new CopyOnWriteArrayList<>();

  // Written under the lock, which no log call takes.
  private volatile @Nullable LoggingFramework framework;
  private volatile @Nullable EarlyLines early;
  private volatile @Nullable Bridge bridge;
  private BridgePlan whileHeld = BridgePlan.NONE;

  private Connection() {}

  /**
   * Keeps the lines for the next client, unless there is one. The console waits too, for its rules.
   */
  synchronized void hold(SluiceProperties properties, Environment environment) {
    LoggingFramework found = targets.isEmpty() ? framework() : null;
    if (found != null && properties.enabled() && properties.of(found.name()).enabled()) {
      early = early == null ? new EarlyLines() : early;
      boolean keepConsole = Boolean.TRUE.equals(properties.of(found.name()).keepConsole());
      whileHeld =
          BridgePlan.of(
              keepConsole ? Mode.BESIDE_CONSOLE : Mode.WITHOUT_CONSOLE,
              properties,
              found.name(),
              environment);
      found.set(whileHeld);
    } else if (found != null) {
      update();
    }
  }

  boolean isHolding() {
    return early != null;
  }

  /** Returns the client that gets the lines, or null. */
  synchronized @Nullable LogClient client() {
    return targets.isEmpty() ? null : targets.get(targets.size() - 1).client();
  }

  synchronized void connect(
      LogClient client, SluiceProperties properties, Environment environment) {
    LoggingFramework found = framework();
    ClientAccess access = ClientAccess.of(client);
    if (found == null) {
      access.report(
          "The application logs with neither Logback nor Log4j 2, so its lines do not reach Sluice. For java.util.logging, add sluice-jul.");
      return;
    }
    SluiceProperties.Bridge settings = properties.of(found.name());
    Bridge own = settings.enabled() ? start(client, settings, found.name()) : null;
    // A console appender would repeat each line, or print what Sluice is told to hide.
    boolean keepConsole =
        requireNonNullElse(settings.keepConsole(), !access.writesToConsole() && !access.redacts());
    Mode replacing = access.writesToConsole() ? Mode.AS_CONSOLE : Mode.WITHOUT_CONSOLE;
    Mode mode = own == null ? Mode.LEVELS : keepConsole ? Mode.BESIDE_CONSOLE : replacing;
    targets.add(
        new Target(
            client,
            own,
            BridgePlan.of(mode, properties, found.name(), environment),
            ConcurrentHashMap.newKeySet()));
    update();
    if (own != null && found.isAsynchronous()) {
      own.warnOfHandOver("asynchronous loggers");
    }
  }

  synchronized void disconnect(LogClient client) {
    if (targets.removeIf(target -> target.client().equals(client))) {
      update();
    }
  }

  /** Makes this client the one that gets the lines, if it is connected. */
  synchronized void prefer(LogClient client) {
    List<Target> own = targets.stream().filter(target -> target.client().equals(client)).toList();
    targets.removeAll(own);
    targets.addAll(own);
    update();
  }

  /** Ends any holding, and brings the framework in line with the clients. */
  synchronized void update() {
    LoggingFramework found = framework;
    if (found == null) {
      return;
    }
    Target target = targets.isEmpty() ? null : targets.get(targets.size() - 1);
    BridgePlan plan = target == null ? whileHeld.with(Mode.LEVELS) : target.plan();
    bridge = target == null ? bridge : target.bridge();
    found.set(plan);
    sendHeld(found, target, whileHeld.mode().detaches() && !plan.mode().detaches());
    if (target == null) {
      found.release();
      framework = null;
      bridge = null;
    }
  }

  private void sendHeld(LoggingFramework from, @Nullable Target target, boolean toConsole) {
    EarlyLines lines = early;
    if (lines == null) {
      return;
    }
    long dropped =
        lines.drainTo(
            line -> {
              if (toConsole) {
                from.routes().print(line);
              }
              if (target != null && target.bridge() != null) {
                from.routes().pass(line, target.bridge());
              }
            });
    early = null;
    if (dropped > 0 && target != null) {
      target
          .client()
          .logger("sluice")
          .atWarning()
          .field("lost", dropped)
          .log("Lost the first {} lines of the start, which were too many to hold", dropped);
    }
  }

  private @Nullable LoggingFramework framework() {
    if (framework == null) {
      framework = frameworkInUse(this::log, this::followChange);
    }
    return framework;
  }

  private void log(Line line) {
    EarlyLines lines = early;
    LoggingFramework from = framework;
    if (lines != null && from != null && from.hold(line, lines)) {
      return;
    }
    Bridge to = bridge;
    if (to != null && from != null) {
      from.routes().pass(line, to);
    }
  }

  private void followChange() {
    LoggingFramework from = framework;
    if (from != null && !targets.isEmpty()) {
      Map<String, @Nullable Severity> levels = from.levels();
      for (Target target : targets) {
        ClientAccess access = ClientAccess.of(target.client());
        access.follow(levels);
        from.routes().warnings().stream().filter(target.said()::add).forEach(access::report);
      }
    }
  }

  private static Bridge start(LogClient client, SluiceProperties.Bridge properties, String name) {
    BridgeSettings settings = new BridgeSettings();
    settings.set("mdc", properties.mdc());
    settings.set("mdcLabels", String.join(",", properties.mdcLabels()));
    try {
      return settings.startOn(client);
    } catch (IllegalArgumentException refusal) {
      throw new IllegalArgumentException("sluice." + name + "." + refusal.getMessage(), refusal);
    }
  }

  /**
   * Returns null if it is neither Logback nor Log4j 2.
   *
   * @param lines gets each line, on the thread that logs it
   * @param onChange runs when a level or an appender may have changed
   */
  private static @Nullable LoggingFramework frameworkInUse(
      Consumer<Line> lines, Runnable onChange) {
    ClassLoader loader = LoggingFramework.class.getClassLoader();
    LoggingFramework found = null;
    if (ClassUtils.isPresent("ch.qos.logback.classic.LoggerContext", loader)) {
      found = LogbackFramework.ifInUse(lines, onChange);
    }
    if (found == null
        && ClassUtils.isPresent("org.apache.logging.log4j.core.LoggerContext", loader)) {
      found = Log4jFramework.ifInUse(lines, onChange);
    }
    return found;
  }
}
