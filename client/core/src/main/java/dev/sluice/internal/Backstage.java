package dev.sluice.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.redact.Rules;
import dev.sluice.internal.request.Requests;
import dev.sluice.redact.Redaction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets Sluice's other packages reach behind a public class, which then needs no such method. */
public final class Backstage<P, I> {
  public static final Backstage<LogClient, Capture> CLIENTS = new Backstage<>();
  public static final Backstage<RequestLogging, Requests> REQUESTS = new Backstage<>();

  public static final Backstage<Redaction, Rules> REDACTIONS = new Backstage<>();

  /** Set while the public class is initialised, and so before there is an instance to ask about. */
  private @Nullable Function<P, I> door;

  private Backstage() {}

  public void open(Function<P, I> door) {
    this.door = door;
  }

  public I of(P front) {
    requireNonNull(front, "The client or its settings are null");
    return requireNonNull(door).apply(front);
  }
}
