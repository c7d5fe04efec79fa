package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The entries that a read asks for: those of its projects and the like that match its filter. */
record Selection(Set<String> parents, Query query) implements Predicate<LogEntry> {
  private static final int MOST_RESOURCE_NAMES = 100;

  /** With no sinks to route them, all entries are in the default bucket. */
  private static final Pattern RESOURCE_NAME =
      Pattern.compile(
          "((?:projects|organizations|folders|billingAccounts)/[^/]+)"
              + "(?:/locations/global/buckets/_Default/views/(?:_AllLogs|_Default))?");

  static Selection of(List<String> resourceNames, String filter) {
    if (resourceNames.isEmpty() || resourceNames.size() > MOST_RESOURCE_NAMES) {
      throw Calls.invalid(
          "resource_names must have from 1 to %d names, but had %d"
              .formatted(MOST_RESOURCE_NAMES, resourceNames.size()));
    }
    try {
      return new Selection(
          resourceNames.stream().map(Selection::parentOf).collect(Collectors.toSet()),
          Query.parse(filter));
    } catch (QueryException wrong) {
      throw Calls.invalid(wrong.describe());
    }
  }

  @Override
  public boolean test(LogEntry entry) {
    return parents.contains(ServiceRules.parentOf(entry)) && query.test(entry);
  }

  private static String parentOf(String resourceName) {
    Matcher name = RESOURCE_NAME.matcher(resourceName);
    if (!name.matches()) {
      throw Calls.invalid(
          Calls.quote(resourceName)
              + " is not a project, folder, organization or billing account, such as projects/demo, nor a view of its _Default bucket");
    }
    return name.group(1);
  }
}
