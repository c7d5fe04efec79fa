package dev.sluice.internal.adapter;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.redact.Redaction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Lets Sluice's other packages reach behind a public class, which then needs no such method. */
public final class InternalAccess<P, I> {
  public static final InternalAccess<LogClient, Capture> CLIENTS = new InternalAccess<>();
  public static final InternalAccess<RequestLogging, Requests> REQUESTS = new InternalAccess<>();

  /** Gives what marks a builder as that of a bridge's own client. */
  public static final InternalAccess<LogClient.Builder, Runnable> BUILDERS = new InternalAccess<>();

  /** Gives what makes a child that is bound to a context. */
  public static final InternalAccess<ReactiveLogger, Function<Supplier<LogContext>, ReactiveLogger>>
      LOGGERS = new InternalAccess<>();

  /** Gives a client's shutdown within its own timeout. */
  public static final InternalAccess<LogClient, Mono<LogStats>> SHUTDOWNS = new InternalAccess<>();

  public static final InternalAccess<Redaction, RedactionRules> REDACTIONS = new InternalAccess<>();
  public static final InternalAccess<RedactionRules, Redaction> RULES = new InternalAccess<>();

  /** Set while the public class is initialised, and so before there is an instance to ask about. */
  private @Nullable Function<P, I> accessor;

  private InternalAccess() {}

  public void register(Function<P, I> accessor) {
    this.accessor = accessor;
  }

  public I of(P instance) {
    requireNonNull(instance, "The client or its settings are null");
    return requireNonNull(accessor).apply(instance);
  }
}
