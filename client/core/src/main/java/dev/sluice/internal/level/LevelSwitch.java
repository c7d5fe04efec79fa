package dev.sluice.internal.level;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.Levels;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rules in force, and how far below them a context may ask for entries. */
public final class LevelSwitch implements Levels {
  /** A context's attachment. */
  private record ContextLevel(Severity level) {}

  /** What the client was told itself. Guarded by this, like the next two. */
  private LevelRules own;

  private final Map<String, Integer> ofFramework = new HashMap<>();
  private @Nullable Integer frameworkDefault;

  /** All of those together. */
  private volatile LevelRules rules;

  /** Likewise without the framework's default, which is not meant for request entries. */
  private volatile LevelRules requestRules;

  private volatile int contextFloor = LevelRules.OFF;

  /** The lowest threshold of all, so that most disabled calls end after one comparison. */
  private volatile int floor;

  public LevelSwitch(LevelRules rules) {
    this.own = rules;
    this.requestRules = rules;
    this.rules = rules;
    this.floor = rules.lowest();
  }

  @Override
  public void set(String text) {
    apply(LevelRules.parse("rules", text));
  }

  @Override
  public synchronized String get() {
    return withFrameworksDefault().toString();
  }

  @Override
  public synchronized void moreVerbose() {
    apply(withFrameworksDefault().stepped(-1));
  }

  @Override
  public synchronized void lessVerbose() {
    apply(withFrameworksDefault().stepped(1));
  }

  @Override
  public UnaryOperator<LogContext> contextLevel(Severity level) {
    letContextsAskFor(requireNonNull(level, "level"));
    ContextLevel attachment = new ContextLevel(level);
    return context -> context.withAttachment(ContextLevel.class, attachment);
  }

  /** From now on, calls down to this severity get a real builder, since their context decides. */
  public synchronized void letContextsAskFor(Severity severity) {
    contextFloor = Math.min(contextFloor, severity.ordinal());
    apply(own);
  }

  /**
   * Replaces the levels that a logging framework has set, by logger. The root logger's name is
   * empty, and a null severity means off. Its default gives way to the client's own, until someone
   * changes it.
   */
  public synchronized void follow(Map<String, @Nullable Severity> byLogger) {
    ofFramework.clear();
    byLogger.forEach(
        (name, level) -> ofFramework.put(name, level == null ? LevelRules.OFF : level.ordinal()));
    int byDefault = requireNonNullElse(ofFramework.remove(""), Severity.INFO.ordinal());
    boolean changed = frameworkDefault != null && frameworkDefault != byDefault;
    frameworkDefault = byDefault;
    apply(changed ? own.withoutOwnDefault() : own);
  }

  public Gate gateFor(String topic, @Nullable String scope) {
    return new Gate(topic, scope, false);
  }

  public Gate gateForRequests(String topic) {
    return new Gate(topic, null, true);
  }

  private synchronized void apply(LevelRules changed) {
    own = changed;
    rules = withFrameworksDefault().plus(ofFramework);
    requestRules = own.plus(ofFramework);
    floor = Math.min(Math.min(rules.lowest(), requestRules.lowest()), contextFloor);
  }

  private LevelRules withFrameworksDefault() {
    return frameworkDefault == null ? own : own.withDefault(frameworkDefault);
  }

  /** The level of one topic and scope. */
  public final class Gate {
    private record Known(LevelRules rules, int threshold) {}

    private final String topic;
    private final @Nullable String scope;
    private final boolean forRequests;

    /** Raced without harm: the record is immutable, and a stale one is seen to be so. */
    private @Nullable Known known;

    private Gate(String topic, @Nullable String scope, boolean forRequests) {
      this.forRequests = forRequests;
      this.topic = topic;
      this.scope = scope;
    }

    /** Whether such an entry is wanted in any context. */
    public boolean mayLog(Severity severity) {
      int ordinal = severity.ordinal();
      return ordinal >= floor && (ordinal >= threshold() || ordinal >= contextFloor);
    }

    public boolean logs(Severity severity, LogContext context) {
      ContextLevel own = context.attachment(ContextLevel.class);
      return own != null ? severity.isAtLeast(own.level()) : severity.ordinal() >= threshold();
    }

    @SuppressWarnings("ReferenceEquality")
    private int threshold() {
      LevelRules current = forRequests ? requestRules : rules;
      Known cached = known;
      if (cached == null || cached.rules() != current) {
        cached = new Known(current, current.thresholdFor(topic, scope));
        known = cached;
      }
      return cached.threshold();
    }
  }
}
