package dev.sluice.internal.adapter;

import dev.sluice.Severity;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.LevelSwitch;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The levels that someone has set in a logging framework, by logger. */
public final class FrameworkLevels {
  private final Map<String, Integer> byLogger = new HashMap<>();
  private int ofRoot = Severity.INFO.ordinal();

  /** The root logger's name is empty, and a null severity means off. */
  public void put(String logger, @Nullable Severity lowest) {
    int threshold = lowest == null ? LevelRules.OFF : lowest.ordinal();
    if (logger.isEmpty()) {
      ofRoot = threshold;
    } else {
      byLogger.put(logger, threshold);
    }
  }

  void applyTo(LevelSwitch levels) {
    levels.follow(ofRoot, byLogger);
  }
}
