package dev.sluice.internal.work.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.context.TraceContext;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.work.NamedWork;
import dev.sluice.internal.work.TraceHeaders;
import dev.sluice.internal.work.WorkUnit;
import java.net.URLDecoder;
import org.jspecify.annotations.Nullable;

/** Tells which message, task or event a request delivers, in the fields that other work has. */
final class PushHeaders {
  private PushHeaders() {}

  static void addFields(Incoming request, WorkUnit unit) {
    String id;
    if ((id = request.header("x-goog-pubsub-message-id")) != null) {
      add(unit, NamedWork.NAME, request.header("x-goog-pubsub-subscription-name"));
      add(unit, "messagingSystem", "gcp_pubsub");
      addAttempt(unit, request.header("x-goog-pubsub-delivery-attempt"), 0);
    } else if ((id = request.header("x-cloudtasks-taskname")) != null) {
      add(unit, NamedWork.NAME, request.header("x-cloudtasks-queuename"));
      addAttempt(unit, request.header("x-cloudtasks-taskretrycount"), 1);
    } else if ((id = decoded(request.header("ce-id"))) != null) {
      add(unit, NamedWork.NAME, decoded(request.header("ce-type")));
      add(unit, "eventSource", decoded(request.header("ce-source")));
    } else if (request.header("x-cloudscheduler-jobname") != null) {
      add(unit, NamedWork.NAME, request.header("x-cloudscheduler-jobname"));
      id = request.header("x-cloudscheduler-scheduletime");
    } else {
      return;
    }
    add(unit, NamedWork.ID, id);

    // The request keeps the trace of its last hop, which is that of the platform's own entry.
    TraceContext own = unit.context().trace();
    TraceContext producers = TraceHeaders.ofProducer(request::joinedHeader);
    if (own != null && producers != null && !producers.traceId().equals(own.traceId())) {
      add(unit, "producerTrace", producers.traceId());
    }
  }

  private static void add(WorkUnit unit, String key, @Nullable String value) {
    if (value != null) {
      unit.addField(key, Text.clip(value, Limits.NAME_BYTES));
    }
  }

  private static void addAttempt(WorkUnit unit, @Nullable String count, int offset) {
    if (count != null && count.matches("\\d{1,9}") && Integer.parseInt(count) + offset > 0) {
      unit.addField(NamedWork.ATTEMPT, Integer.parseInt(count) + offset);
    }
  }

  /** CloudEvents has percent-encoding, in which a plus stands for itself. */
  private static @Nullable String decoded(@Nullable String value) {
    try {
      return value == null ? null : URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException malformed) {
      return value;
    }
  }
}
