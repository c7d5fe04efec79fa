package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.RequestGroups.Group;
import dev.sluice.emulator.internal.Service;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A service as the page shows it, with the query for its entries. */
record ServiceName(String name, String filter) {
  private static final int LONGEST = 400;
  private static final int MOST_LISTED = 12;

  static ServiceName of(Service service) {
    String start = Payloads.start(service.name(), LONGEST);
    return new ServiceName(start.equals(service.name()) ? start : start + "…", service.filter());
  }

  static List<ServiceName> allIn(List<Group<Stored>> groups) {
    Set<Service> services = new HashSet<>();
    for (Group<Stored> group : groups) {
      if (!services.contains(group.head().service())) {
        group.serviceMember(Stored::entry).ifPresent(member -> services.add(member.service()));
      }
    }
    return services.stream()
        .sorted(Comparator.comparing(Service::name))
        .limit(MOST_LISTED)
        .map(ServiceName::of)
        .toList();
  }
}
