package dev.sluice.conformance;

import com.google.common.collect.Lists;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.LogEntry;
import java.util.List;
import java.util.stream.IntStream;

/** The order of a list, and its way from page to page. */
final class PagingAssumptions {
  private static final int PAGE = 100;
  private static final List<String> IDS =
      IntStream.range(0, 250).mapToObj("page-%03d"::formatted).toList();

  static final List<Assumption> ALL =
      List.of(
          new Assumption(
              "paging: pages give each entry once, by timestamp and then insertId",
              PagingAssumptions::writeBackwards,
              service ->
                  checkOrder(
                      service.list(filter(service), options -> options.pageSize(PAGE)), IDS)),
          Assumption.ofStored(
              "paging: newest first is the same order backwards",
              service ->
                  checkOrder(
                      service.list(
                          filter(service), options -> options.pageSize(PAGE).newestFirst()),
                      Lists.reverse(IDS))),
          Assumption.ofStored(
              "paging: a token is refused with another filter", PagingAssumptions::checkToken));

  private PagingAssumptions() {}

  /** Seven entries share each timestamp, so ties lie across the ends of pages. */
  private static void writeBackwards(Service service) {
    service.write(
        Lists.reverse(
            IntStream.range(0, IDS.size())
                .mapToObj(
                    i ->
                        service
                            .entry(IDS.get(i))
                            .putLabels("set", "pages")
                            .setTimestamp(Service.timestampOf(service.start.plusMillis(i / 7))))
                .toList()));
  }

  private static void checkOrder(List<LogEntry> found, List<String> assumed) {
    Expect.equal("The number of entries", found.size(), assumed.size());
    for (int i = 0; i < found.size(); i++) {
      Expect.equal("Entry " + i, found.get(i).getInsertId(), assumed.get(i));
    }
  }

  private static void checkToken(Service service) {
    ListLogEntriesRequest.Builder request =
        ListLogEntriesRequest.newBuilder()
            .addResourceNames(service.target.parent())
            .setFilter(filter(service))
            .setPageSize(PAGE);
    String token = service.reads.list(request.build()).getNextPageToken();
    Expect.that(!token.isEmpty(), "The first page has no token");
    request.setPageToken(token).setFilter(service.filter("labels.set=other"));
    Expect.invalid(() -> service.reads.list(request.build()));
  }

  private static String filter(Service service) {
    return service.filter("labels.set=pages");
  }
}
