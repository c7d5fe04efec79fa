package dev.sluice.internal.adapter;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.work.http.RequestLogger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets Sluice's other packages reach the one object that a public class wraps, so that the class
 * needs no such method. It does not name those classes, which use it.
 */
public final class InternalAccess<I> {
  public static final InternalAccess<ClientState> CLIENT = new InternalAccess<>();
  public static final InternalAccess<LoggerState> LOGGER = new InternalAccess<>();
  public static final InternalAccess<RequestLogger> REQUEST_LOGGING = new InternalAccess<>();
  public static final InternalAccess<RedactionRules> REDACTION = new InternalAccess<>();

  // Set while the public class is initialised, and so before there is an instance to ask about.
  private @Nullable Function<Object, I> unwrap;
  private @Nullable Function<I, ?> wrap;

  private InternalAccess() {}

  public <P> void register(Class<P> type, Function<P, I> unwrap, Function<I, P> wrap) {
    this.unwrap = unwrap.compose(type::cast);
    this.wrap = wrap;
  }

  public I unwrap(Object instance) {
    requireNonNull(instance, "The client or its settings are null");
    return requireNonNull(unwrap).apply(instance);
  }

  /** Returns an instance of the same class as the example. */
  @SuppressWarnings({"unchecked", "UnusedVariable"})
  <P> P wrapLike(P example, I inside) {
    return (P) requireNonNull(wrap).apply(inside);
  }
}
