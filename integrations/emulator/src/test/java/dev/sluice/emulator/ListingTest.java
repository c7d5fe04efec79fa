package dev.sluice.emulator;

import static dev.sluice.emulator.Wire.entry;
import static dev.sluice.emulator.Wire.ids;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.ListLogsRequest;
import com.google.logging.v2.ListLogsResponse;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ListingTest {
  @AutoClose private final Wire wire = new Wire(LoggingEmulator.builder());
  private final LoggingEmulator emulator = wire.emulator;

  private static ListLogEntriesRequest.Builder request() {
    return ListLogEntriesRequest.newBuilder().addResourceNames("projects/demo");
  }

  private static List<List<String>> pages(Wire wire, ListLogEntriesRequest.Builder request) {
    List<List<String>> pages = new ArrayList<>();
    do {
      ListLogEntriesResponse page = wire.list(request);
      pages.add(ids(page.getEntriesList()));
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    return pages;
  }

  @Test
  void list_pagesByTimestampAndThenInsertId() {
    wire.write(entry("a", 2), entry("c.é", 1), entry("b", 1), entry("d", 0));

    assertThat(pages(wire, request().setPageSize(2)))
        .containsExactly(List.of("d", "b"), List.of("c.é", "a"));
    assertThat(pages(wire, request().setPageSize(2).setOrderBy("timestamp desc")))
        .containsExactly(List.of("a", "c.é"), List.of("b", "d"));
  }

  @Test
  void page_hasFiftyEntriesByDefault() {
    wire.write(
        IntStream.range(0, 51).mapToObj(i -> entry("e", i)).toArray(LogEntry.Builder[]::new));

    assertThat(pages(wire, request())).map(List::size).containsExactly(50, 1);
  }

  @Test
  void list_coversOnlyTheNamedParents() {
    wire.write(
        entry("a", 0),
        entry("a", 0).setLogName("folders/7/logs/app"),
        entry("b", 0).setLogName("projects/other/logs/app"));

    assertThat(pages(wire, request().setFilter("logName:other"))).containsExactly(List.of());
    assertThat(
            pages(
                wire,
                request()
                    .setPageSize(1)
                    .addResourceNames(
                        "folders/7/locations/global/buckets/_Default/views/_AllLogs")))
        .containsExactly(List.of("a"), List.of("a"));
  }

  @Test
  void paging_neitherRepeatsNorSkipsWhileEntriesAreWrittenAndEvicted() {
    try (Wire small = new Wire(LoggingEmulator.builder().history(5, 1 << 20))) {
      small.write(entry("a", 1), entry("b", 2), entry("c", 3), entry("d", 4), entry("e", 5));
      String token = small.list(request().setPageSize(2)).getNextPageToken();

      small.write(entry("early", 0), entry("late", 6));

      assertThat(ids(small.emulator.entries())).doesNotContain("a", "b");
      assertThat(pages(small, request().setPageSize(2).setPageToken(token)))
          .containsExactly(List.of("c", "d"), List.of("e", "late"));
    }
  }

  @Test
  void token_servesOnlyItsOwnRequest_asOftenAsAsked() {
    wire.write(entry("a", 0), entry("b", 1));
    ListLogEntriesRequest.Builder next = request().setPageSize(1);
    next.setPageToken(wire.list(next).getNextPageToken());

    for (ListLogEntriesRequest.Builder changed :
        List.of(
            next.clone().setFilter("b"),
            next.clone().setPageSize(2),
            next.clone().setOrderBy("timestamp desc"),
            next.clone().addResourceNames("projects/other"),
            next.clone().setPageToken(next.getPageToken() + "A"))) {
      assertThatThrownBy(() -> wire.list(changed))
          .hasMessageStartingWith("INVALID_ARGUMENT: page_token does not belong");
    }
    assertThat(wire.list(next)).isEqualTo(wire.list(next));
    assertThat(pages(wire, next)).containsExactly(List.of("b"));
  }

  static Stream<Arguments> wrongRequests() {
    return Stream.of(
        Arguments.of(request().clearResourceNames(), "from 1 to 100 names, but had 0"),
        Arguments.of(
            request().addAllResourceNames(Collections.nCopies(100, "projects/p")), "but had 101"),
        Arguments.of(request().addResourceNames("demo"), "\"demo\" is not a project"),
        Arguments.of(request().addResourceNames("日".repeat(50_000)), "is not a project"),
        Arguments.of(
            request().addResourceNames("projects/p/locations/global/buckets/b/views/v"),
            "_Default"),
        Arguments.of(request().setPageSize(-1), "page_size"),
        Arguments.of(request().setPageSize(1001), "page_size"),
        Arguments.of(request().setOrderBy("severity"), "order_by"),
        Arguments.of(request().setPageToken("nonsense"), "page_token"),
        Arguments.of(request().setFilter("a thud=1"), "at character 3: Unknown field"),
        Arguments.of(request().setFilter("x".repeat(20_001)), "at most 20000"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("wrongRequests")
  void wrongRequest_isInvalid(ListLogEntriesRequest.Builder request, String message) {
    assertThatThrownBy(() -> wire.list(request))
        .hasMessageStartingWith("INVALID_ARGUMENT")
        .hasMessageContaining(message);
  }

  @Test
  void listLogs_pagesTheEncodedNamesOfLogsWithEntries() {
    wire.write(
        entry("a", 0).setLogName("/projects/demo/logs/web%2Frequests"),
        entry("b", 0),
        entry("c", 0),
        entry("d", 0).setLogName("projects/other/logs/app"));
    ListLogsRequest.Builder request =
        ListLogsRequest.newBuilder().setParent("projects/demo").setPageSize(1);

    ListLogsResponse first = wire.listLogs(request);
    ListLogsResponse last = wire.listLogs(request.setPageToken(first.getNextPageToken()));

    assertThat(first.getLogNamesList()).containsExactly("projects/demo/logs/app");
    assertThat(last.getLogNamesList()).containsExactly("projects/demo/logs/web%2Frequests");
    assertThat(last.getNextPageToken()).isEmpty();
  }

  @Test
  void emptyPages_keepTheirPlace() {
    wire.write(entry("a", 0), entry("b", 1));
    emulator.emptyNextPages(2);
    assertThat(pages(wire, request())).containsExactly(List.of(), List.of(), List.of("a", "b"));

    String token = wire.list(request().setPageSize(1)).getNextPageToken();
    emulator.emptyNextPages(1);
    assertThat(pages(wire, request().setPageSize(1).setPageToken(token)))
        .containsExactly(List.of(), List.of("b"));
  }

  @Test
  void readsAndWrites_areScriptedAndRecordedApart() {
    emulator.replyToNextReads(Reply.fail(Status.INTERNAL), Reply.loseAcknowledgement());
    wire.write(entry("a", 0));
    emulator.replyNext(Reply.fail(Status.ABORTED));
    emulator.reply(Reply.hang());

    assertThatThrownBy(() -> wire.list(request())).hasMessage("INTERNAL");
    assertThatThrownBy(() -> wire.list(request())).hasMessageStartingWith("UNAVAILABLE");
    assertThat(wire.list(request()).getEntriesCount()).isOne();
    assertThatThrownBy(() -> wire.write(entry("b", 0))).hasMessage("ABORTED");

    assertThat(emulator.calls()).hasSize(2);
    assertThat(emulator.reads())
        .hasSize(3)
        .last()
        .returns(request().build(), ReceivedRead::request);
    assertThat(emulator.reads().get(0).headers()).containsKey("user-agent");
    emulator.clear();
    assertThat(emulator.reads()).isEmpty();
  }

  @Test
  void failure_carriesItsErrorInfo_forReadsAndWrites() {
    ErrorInfo info = ErrorInfo.newBuilder().setReason("SERVICE_DISABLED").build();
    Reply disabled = Reply.fail(Status.PERMISSION_DENIED.withDescription("off"), info);
    emulator.reply(disabled);
    emulator.replyToReads(disabled);

    assertThat(
            List.of(
                catchThrowable(() -> wire.write(entry("a", 0))),
                catchThrowable(() -> wire.list(request()))))
        .allSatisfy(
            failure -> {
              assertThat(failure).hasMessage("PERMISSION_DENIED: off");
              assertThat(StatusProto.fromThrowable(failure).getDetailsList())
                  .containsExactly(Any.pack(info));
            });
  }

  @Test
  void hangingRead_isAnsweredOnceTheScriptChanges() throws Exception {
    emulator.replyToReads(Reply.hang());
    Future<ListLogEntriesResponse> page = wire.startList(request().build());
    await().until(() -> emulator.reads().size() == 1);
    wire.write(entry("a", 0));
    assertThat(page).isNotDone();

    emulator.replyToReads(Reply.after(Duration.ofMillis(1)));

    assertThat(ids(page.get().getEntriesList())).containsExactly("a");
  }

  @Test
  void polling_meetsNoQuotaByDefault() {
    wire.write(entry("a", 0));

    assertThat(IntStream.range(0, 100).map(i -> wire.list(request()).getEntriesCount()))
        .containsOnly(1);
  }

  @Test
  void quota_refusesFurtherListsOfThatProject() {
    try (Wire limited = new Wire(LoggingEmulator.builder().readQuotas(1, 1, Duration.ofHours(1)))) {
      limited.list(request());
      limited.list(request().setResourceNames(0, "projects/other"));

      Throwable failure = catchThrowable(() -> limited.list(request()));

      assertThat(failure).hasMessageStartingWith("RESOURCE_EXHAUSTED");
      assertThat(StatusProto.fromThrowable(failure).toString()).contains("RATE_LIMIT_EXCEEDED");
    }
  }

  @Test
  void excludedEntry_isAcceptedButNeverReadable() {
    emulator.exclude("insertId=a");

    wire.write(entry("a", 0), entry("b", 0));

    assertThat(pages(wire, request())).containsExactly(List.of("b"));
    assertThat(ids(emulator.entries())).containsExactly("b");
  }

  @Test
  void entriesAndAwaitEntries_takeAFilter() {
    wire.write(entry("a", 0), entry("b", 0).putLabels("env", "qa"));

    assertThat(ids(emulator.entries("labels.env=QA"))).containsExactly("b");
    assertThat(ids(emulator.awaitEntries("-labels:*", 1, Duration.ZERO))).containsExactly("a");
    assertThatThrownBy(() -> emulator.awaitEntries("labels:*", 2, Duration.ZERO))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("1 of the 2 stored match");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> emulator.entries("a (b"))
        .withMessage("Invalid filter at character 3: This parenthesis is never closed");
  }
}
