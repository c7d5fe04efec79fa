package dev.sluice.emulator.internal;

import static dev.sluice.emulator.internal.Calls.toProto;
import static java.util.Objects.requireNonNull;

import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesPartialErrors;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Any;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.protobuf.StatusProto;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** What to store from one request, and what to answer. */
record Verdict(List<LogEntry> toStore, Status status, Metadata trailers) {
  private static final Metadata.Key<WriteLogEntriesPartialErrors> BARE_PARTIAL_ERRORS =
      ProtoUtils.keyForProto(WriteLogEntriesPartialErrors.getDefaultInstance());

  static Verdict refusing(Status status) {
    return new Verdict(List.of(), status, new Metadata());
  }

  static Verdict on(WriteLogEntriesRequest request, int bytes, Script script) {
    Instant now = Instant.now();
    List<LogEntry> entries =
        request.getEntriesList().stream()
            .map(entry -> ServiceRules.complete(entry, request, now))
            .toList();
    Status whole = ServiceRules.checkRequest(bytes, entries);
    if (!whole.isOk()) {
      return refusing(whole);
    }
    List<LogEntry> toStore = new ArrayList<>();
    SortedMap<Integer, Status> errors = new TreeMap<>();
    for (int i = 0; i < entries.size(); i++) {
      LogEntry entry = entries.get(i);
      Status status = ServiceRules.check(entry, now);
      status = status.isOk() ? script.statusOf(entry) : status;
      if (!status.isOk()) {
        errors.put(i, status);
      } else if (!request.getDryRun()
          && ServiceRules.isRetained(entry, now)
          && !script.isExcluded(entry)) {
        toStore.add(entry);
      }
    }
    if (errors.isEmpty()) {
      return new Verdict(toStore, Status.OK, new Metadata());
    }
    Status first = errors.values().iterator().next();
    return request.getPartialSuccess() && errors.size() < entries.size()
        ? new Verdict(toStore, first, trailersFor(first, errors))
        : refusing(first);
  }

  private static Metadata trailersFor(Status first, Map<Integer, Status> errors) {
    WriteLogEntriesPartialErrors.Builder builder = WriteLogEntriesPartialErrors.newBuilder();
    errors.forEach((index, status) -> builder.putLogEntryErrors(index, toProto(status).build()));
    WriteLogEntriesPartialErrors partial = builder.build();
    Metadata trailers =
        requireNonNull(
            StatusProto.toStatusRuntimeException(
                    toProto(first).addDetails(Any.pack(partial)).build())
                .getTrailers());
    trailers.put(BARE_PARTIAL_ERRORS, partial);
    return trailers;
  }
}
