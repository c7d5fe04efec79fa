package dev.sluice.grpc.internal.read;

import static java.util.Objects.requireNonNull;

import com.google.logging.v2.TailLogEntriesResponse.SuppressionInfo;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.entry.LogName;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a list or a tail was asked for. Nothing changes it once its {@code Flux} exists. */
public final class Query {
  public static final int LARGEST_PAGE = 1000;

  private static final int MOST_PARENTS = 100;
  private static final Pattern PARENT_OR_VIEW =
      Pattern.compile(
          LogName.PARENT_PATTERN + "(?:/locations/[\\w-]+/buckets/[\\w.-]+/views/[\\w.-]+)?");

  final String filter;

  /** Empty for the reader's own. */
  List<String> parents = List.of();

  public @Nullable Instant since;
  public @Nullable Instant until;
  public boolean newestFirst;
  public int pageSize = LARGEST_PAGE;

  public Duration bufferWindow = Duration.ofSeconds(2);
  public @Nullable Consumer<SuppressionInfo> onSuppressed;

  public Query(String filter) {
    this.filter = requireNonNull(filter, "filter");
  }

  public void setParents(String... names) {
    Checks.within("The number of parents", names.length, 1, MOST_PARENTS);
    for (String name : names) {
      if (!PARENT_OR_VIEW.matcher(requireNonNull(name, "parent")).matches()) {
        throw Checks.refuse(
            "A parent",
            "be projects/ID, folders/ID, organizations/ID, billingAccounts/ID or a log view in one",
            name);
      }
    }
    parents = List.of(names);
  }

  /** The API's words for a tail are "a parent resource", or else "one or more views". */
  public void setTailParents(String... names) {
    setParents(names);
    if (names.length > 1 && !parents.stream().allMatch(Query::isView)) {
      throw Checks.refuse(
          "The parents of a tail",
          "be only one project, folder, organization or billing account, or else all be log views",
          String.join(", ", names));
    }
  }

  static boolean isView(String parent) {
    return parent.contains("/views/");
  }
}
