package dev.sluice;

import dev.sluice.context.LogContext;
import java.util.function.UnaryOperator;

/** A client's levels. A change applies at once to all its loggers. Thread-safe. */
public interface Levels {
  /**
   * Replaces all levels by rules such as {@code
   * INFO;DEBUG:{db};TRACE:{http:client,server};OFF:{:retry}}: a default, and levels for a topic,
   * for some of a topic's scopes, or for a scope in any topic. A dotted topic inherits from its
   * prefixes.
   *
   * @throws IllegalArgumentException if the rules are malformed; nothing changes then
   */
  void set(String rules);

  /** Returns the rules in force, in the form that {@link #set} takes. */
  String get();

  /** Lowers the default level by one step, down to TRACE. */
  void moreVerbose();

  /** Raises the default level by one step, up to EMERGENCY. */
  void lessVerbose();

  /**
   * Returns a change for {@link LogContext#update} under which this level holds for all topics, as
   * for one request. Get it at start-up: only from this call on are entries down to that level
   * built, so that their context can decide.
   */
  UnaryOperator<LogContext> contextLevel(Severity level);
}
