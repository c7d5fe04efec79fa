package dev.sluice.internal.entry;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.config.Checks;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A valid log name.
 *
 * @param parent such as {@code projects/demo}, or null for the destination's own
 * @param id not encoded, so it may hold slashes
 */
public record LogName(@Nullable String parent, String id) {
  public static final String PARENT_PATTERN =
      "(?:projects|organizations|folders|billingAccounts)/[A-Za-z0-9:._-]{1,128}";

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9/_.-]{1,511}");
  private static final Pattern FULL = Pattern.compile("(" + PARENT_PATTERN + ")/logs/(.{1,1533})");

  /** Reads an id or a full name; null if it is neither. */
  public static @Nullable LogName parse(String text) {
    Matcher full = FULL.matcher(text);
    LogName name =
        full.matches()
            ? new LogName(full.group(1), full.group(2).replace("%2F", "/"))
            : new LogName(null, text);
    return ID.matcher(name.id).matches() ? name : null;
  }

  public static LogName require(String setting, String text) {
    LogName name = parse(requireNonNull(text, setting));
    if (name == null) {
      throw Checks.refuse(
          setting,
          "be a log's id, such as audit, or its name, such as folders/42/logs/audit",
          text);
    }
    return name;
  }

  public static String requireId(String setting, String id) {
    if (!ID.matcher(requireNonNull(id, setting)).matches()) {
      throw Checks.refuse(setting, "be 1 to 511 of the characters A-Z a-z 0-9 / _ . -", id);
    }
    return id;
  }

  /** Returns the name as the API wants it. */
  public String under(String defaultParent) {
    return (parent == null ? defaultParent : parent) + "/logs/" + id.replace("/", "%2F");
  }
}
