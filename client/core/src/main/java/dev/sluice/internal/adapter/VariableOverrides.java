package dev.sluice.internal.adapter;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.entry.LogName;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Settings from a framework's file, which stand in for environment variables. */
public final class VariableOverrides {
  private final Map<String, String> variables;
  private final Map<String, String> settingByVariable = new HashMap<>();

  public VariableOverrides(Map<String, String> environment) {
    this.variables = new HashMap<>(environment);
  }

  /** A null or blank value leaves the variable as it is. */
  @CanIgnoreReturnValue
  public VariableOverrides set(String setting, String variable, @Nullable Object value) {
    if (value != null && !value.toString().isBlank()) {
      variables.put(variable, value.toString());
      settingByVariable.put(variable, setting);
    }
    return this;
  }

  /** Reads a positive duration as the variables' are read. */
  public static Duration duration(String setting, String value) {
    return SettingParser.duration(setting, value.strip());
  }

  /** Strips the space and the quotes that a variable may have too. */
  public static String unquoted(String value) {
    return SettingParser.unquoted(value);
  }

  public static List<String> list(String value) {
    return SettingParser.list(value);
  }

  public static String logId(String setting, String value) {
    return LogName.requireId(setting, value);
  }

  /** Returns the process's own value of a variable, or null. */
  public static @Nullable String inherited(String variable) {
    return new Environment(System.getenv()).get(variable);
  }

  public Map<String, String> variables() {
    return variables;
  }

  /** Builds the client. An error names the setting that the user wrote, not its variable. */
  public <C> C build(Supplier<C> builder) {
    try {
      return builder.get();
    } catch (IllegalArgumentException refusal) {
      String message = String.valueOf(refusal.getMessage());
      for (Map.Entry<String, String> pair : settingByVariable.entrySet()) {
        if (message.startsWith(pair.getKey())) {
          throw new IllegalArgumentException(
              pair.getValue() + message.substring(pair.getKey().length()), refusal);
        }
      }
      throw refusal;
    }
  }
}
