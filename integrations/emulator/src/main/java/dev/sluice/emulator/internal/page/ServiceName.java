package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import dev.sluice.emulator.internal.Service;
import java.util.Comparator;
import java.util.List;

/** A service as the page shows it, with the query for its entries. */
record ServiceName(String name, String filter) {
  private static final int MOST_LISTED = 12;

  static ServiceName of(Service service) {
    return new ServiceName(Row.shortened(service.name()), service.filter());
  }

  /** An entry in another log than its unit's is not a further service, so only heads count. */
  static List<ServiceName> allIn(List<Group<Stored>> groups) {
    return groups.stream()
        .map(group -> group.head().service())
        .distinct()
        .sorted(Comparator.comparing(Service::name))
        .limit(MOST_LISTED)
        .map(ServiceName::of)
        .toList();
  }
}
