package dev.sluice.emulator.internal.page;

import static java.net.HttpURLConnection.HTTP_GONE;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * Answers the page's questions with records that become JSON.
 *
 * <p>{@code q}, {@code from} and {@code to} choose entries. {@code upTo} leaves out those that
 * arrived after that id, which keeps a paused page and its later pages still. {@code run} names the
 * process that the ids are from.
 */
final class Api {
  /**
   * What a page polls for.
   *
   * @param newMatches how many entries after {@code upTo} match
   */
  record Status(long newest, long newMatches, Map<String, String> environment) {}

  private static final int CACHED_QUERIES = 8;

  private final String run = UUID.randomUUID().toString();
  private final EntryIndex index;
  private final Map<String, String> environment;
  private final Cache<String, CachedQuery> queries =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(CACHED_QUERIES).build();

  Api(EntryIndex index, Map<String, String> environment) {
    this.index = index;
    this.environment = new TreeMap<>(environment);
  }

  /** Tells this process from an earlier one on the same port, whose ids were others. */
  String run() {
    return run;
  }

  Record answer(String question, Parameters parameters) {
    long upTo = parameters.number("upTo", Long.MAX_VALUE);
    long skip = parameters.number("skip", 0);
    long id = parameters.number("id", 0);
    Filter filter =
        new Filter(query(parameters.text("q")), parameters.range(), parameters.text("statement"));
    String askedRun = parameters.text("run");
    if (!askedRun.isEmpty() && !askedRun.equals(run) && !question.equals("status")) {
      throw new Refusal(HTTP_GONE, "The emulator has restarted, and no longer has these entries");
    }
    String trace = parameters.text("trace");
    return switch (question) {
      case "status" ->
          new Status(
              index.newest(),
              index.after(upTo).stream()
                  .filter(stored -> trace.isEmpty() || stored.trace().equals(trace))
                  .filter(filter)
                  .count(),
              environment);
      case "entries" -> Listing.of(index.snapshot(upTo), filter, skip);
      case "trace" -> TraceTree.of(index.snapshot(upTo), trace, filter);
      case "costs" -> Costs.of(index.snapshot(upTo), filter);
      case "children" ->
          index.snapshot(upTo).groups().stream()
              .filter(group -> group.head().id() == id)
              .findFirst()
              .map(group -> RowGroup.page(group, filter, skip))
              .orElseThrow(Api::forgotten);
      case "entry" -> Details.of(index.find(id).orElseThrow(Api::forgotten).entry());
      default -> throw new Refusal(HTTP_NOT_FOUND, "There is no /api/" + question);
    };
  }

  private CachedQuery query(String text) {
    try {
      return queries
          .asMap()
          .computeIfAbsent(text, key -> new CachedQuery(Query.parse(key), index.capacity()));
    } catch (QueryException fault) {
      throw new Refusal(fault, Hint.of(text, fault, index.after(0)));
    }
  }

  private static Refusal forgotten() {
    return new Refusal(HTTP_GONE, "The emulator no longer has this entry");
  }
}
