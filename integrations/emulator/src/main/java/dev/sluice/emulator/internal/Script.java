package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.Reply;
import io.grpc.Status;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** What the emulator has been told to do. */
public final class Script {
  private record Refusal(Predicate<LogEntry> filter, Status status) {}

  private final Queue<Reply> next = new ConcurrentLinkedQueue<>();
  private final List<Refusal> refusals = new CopyOnWriteArrayList<>();
  private volatile Reply standing = Reply.normally();

  public void setStanding(Reply reply) {
    standing = reply;
  }

  public void enqueue(List<Reply> replies) {
    next.addAll(replies);
  }

  public void refuse(Predicate<LogEntry> filter, Status status) {
    refusals.add(new Refusal(filter, status));
  }

  Reply nextReply() {
    Reply queued = next.poll();
    return queued == null ? standing : queued;
  }

  Status statusOf(LogEntry entry) {
    return refusals.stream()
        .filter(refusal -> refusal.filter().test(entry))
        .map(Refusal::status)
        .findFirst()
        .orElse(Status.OK);
  }
}
