package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.LevelSwitch;
import org.jspecify.annotations.Nullable;

/** Logs what no call will: the entries of work that is overdue, and the numbers of a storm. */
public final class ClientUpkeep implements DeliveryGroup.Upkeep {
  private final ClientState client;

  public ClientUpkeep(ClientState client) {
    this.client = client;
  }

  @Override
  public void run(boolean ending) {
    client.undecided().sendOverdue(ending);
    RepeatLimiter repeats = client.settings().repeats();
    if (repeats != null) {
      repeats.report(ending, this::logNotice);
    }
  }

  private void logNotice(RepeatLimiter.@Nullable Statement statement, long leftOut) {
    Bindings own = client.settings().bindings();
    // It quotes the statement, and so hides whatever that one's logger hides.
    Bindings hiding = statement == null ? own : statement.bindings;
    LoggerState logger =
        LoggerState.of(client, "sluice")
            .under(new LevelSwitch(LevelRules.of(Severity.TRACE)).gateFor("", null))
            .with(
                new Bindings(
                    own.fields(),
                    own.labels(),
                    hiding.rules(),
                    hiding.redactor(),
                    hiding.values(),
                    LogContext::empty));
    Draft notice = new Draft(logger, Severity.WARNING);
    notice.neverThin();
    notice.field("leftOut", leftOut);
    if (statement == null) {
      notice.log("Left out {} repeats of other statements", leftOut);
      return;
    }
    notice.field("logger", statement.topic).field("statement", statement.template);
    if (statement.exception != null) {
      notice.field("exception", statement.exception);
    }
    notice.log(
        "Left out {} repeats of a statement of {} at {}",
        leftOut,
        statement.topic,
        statement.severity.name());
  }
}
