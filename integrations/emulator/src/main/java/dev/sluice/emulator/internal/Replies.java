package dev.sluice.emulator.internal;

import dev.sluice.emulator.Reply;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;

/** The scripted replies to one kind of call, and the calls that hang until those change. */
public final class Replies {
  /** A call that waits for its reply. */
  interface Call {
    /** Never gets {@link Reply.Hang}. */
    void proceed(Reply reply);
  }

  // One lock covers all three, so that no call starts to hang unseen.
  private final Queue<Reply> next = new ArrayDeque<>();
  private final Set<Call> hanging = new LinkedHashSet<>();
  private Reply standing = Reply.normally();

  public void setStanding(Reply reply) {
    List<Call> waiting;
    synchronized (this) {
      standing = reply;
      waiting = List.copyOf(hanging);
      hanging.clear();
    }
    waiting.forEach(this::dispatch);
  }

  public synchronized void enqueue(List<Reply> replies) {
    next.addAll(replies);
  }

  void dispatch(Call call) {
    dispatch(call, () -> {});
  }

  /** Whoever sees the effect of {@code onChosen} can no longer change this call's first reply. */
  void dispatch(Call call, Runnable onChosen) {
    Reply reply;
    synchronized (this) {
      onChosen.run();
      reply = next.isEmpty() ? standing : next.remove();
      if (reply instanceof Reply.Hang) {
        hanging.add(call);
        return;
      }
    }
    call.proceed(reply);
  }

  synchronized void forget(Call call) {
    hanging.remove(call);
  }
}
