package dev.sluice.internal.bridge;

import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.LogContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.capture.FrameFilter;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.level.LevelSwitch;
import dev.sluice.internal.transport.Worker;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** Turns a framework's lines into entries. Thread-safe; it neither blocks nor throws. */
public final class Bridge implements AutoCloseable {
  private static final SourceLocation UNKNOWN = new SourceLocation("", 0, "");

  /** Commons Logging puts it on each line that passes through, and so on all of Spring's. */
  private static final String FACADES_MARKER = "COMMONS-LOGGING";

  private final ClientState client;
  private final LineMapping mapping;
  private final ArgumentReader arguments;

  private final boolean writesToApi;
  private final boolean ownsClient;

  /** The framework's own levels have let the line through. */
  private final LevelSwitch.Gate open =
      new LevelSwitch(LevelRules.of(Severity.TRACE)).gateFor("", null);

  private final RecentByName<LoggerState> loggers = new RecentByName<>(this::loggerNamed);
  private final RecentByName<Pairs<Object>> threadFields =
      new RecentByName<>(
          name -> name.isEmpty() ? Pairs.empty() : Pairs.empty().plus("thread", name));
  private final AtomicBoolean warnedOfHandOver = new AtomicBoolean();

  Bridge(ClientState client, LineMapping mapping, boolean ownsClient) {
    this.client = client;
    this.mapping = mapping;
    this.arguments = new ArgumentReader(client.settings().bindings().values());
    this.writesToApi = client.deliveries().writesToApi();
    this.ownsClient = ownsClient;
  }

  public void log(Line line) {
    log(line, Exclusions.NONE);
  }

  public void log(Line line, Exclusions exclusions) {
    Severity severity = Severity.INFO;
    try {
      severity = line.severity();
      String logger = requireNonNullElse(line.loggerName(), "");
      if (!isCausedByLogging(line.threadName(), logger, severity)) {
        forward(line, logger, severity, exclusions);
      }
    } catch (Throwable fault) {
      client.deliveries().countFault(severity);
    }
  }

  /** Says, once, that lines come through another thread than the one that logged them. */
  public void warnOfHandOver(String wrapper) {
    if (warnedOfHandOver.compareAndSet(false, true)) {
      client
          .deliveries()
          .report(
              "Lines arrive through "
                  + wrapper
                  + ", and so without their request's trace. Sluice never blocks: attach its appender directly.");
    }
  }

  /** Sends what is pending, without waiting for it. */
  public void flush() {
    client.deliveries().settle().subscribe();
  }

  @Override
  public void close() {
    if (ownsClient) {
      client.deliveries().close(client.shutdownTimeout());
    }
  }

  /** For a reconfiguration, which must not wait for the backend. An exiting JVM still does. */
  public void closeInBackground() {
    Worker.daemon("sluice-closer", this::close).start();
  }

  private void forward(Line line, String logger, Severity severity, Exclusions exclusions) {
    LoggerState source = loggers.get(logger);
    if (!(Draft.start(source, severity) instanceof Draft entry)) {
      return;
    }
    Throwable cause = line.cause();
    entry.startWith(threadFields.get(line.threadName()));
    entry.cause(cause);
    if (cause != null && client.settings().fillFromContext()) {
      entry.context(EscapedError.contextOf(cause));
    }
    String template = line.template();
    if (template != null && entry.isAtLimit(template) && leaveOut(line, template, entry)) {
      return;
    }
    if (mapping.callerData() || source.needsCaller(severity, cause)) {
      StackTraceElement caller = line.caller();
      entry.sourceLocation(caller == null ? UNKNOWN : FrameFilter.locationOf(caller));
    }

    takeMarkers(line.markers(), entry);
    Object[] scalars = line.scalarsForTemplate();
    @Nullable Object[] parameters = scalars == null ? line.parameters() : null;
    for (int i = 0; parameters != null && i < parameters.length; i++) {
      takeAsContext(entry, parameters[i]);
    }
    if (line.mayHaveKeys()) {
      takeKeys(line, entry, exclusions);
    }
    entry.logLine(
        line.timestamp(), template, scalars == null ? line.message(arguments) : template, scalars);
  }

  /** Reads no more of the line than its context, whose work must hear of its severity. */
  private boolean leaveOut(Line line, String template, Draft entry) {
    @Nullable Object[] parameters = line.parameters();
    for (int i = 0; parameters != null && i < parameters.length; i++) {
      takeAsContext(entry, parameters[i]);
    }
    if (line.mayHaveKeys() && line.severity().isAtLeast(Severity.WARNING)) {
      line.forEachKeyValue(arguments, (key, value) -> takeAsContext(entry, value));
    }
    return entry.leaveOut(template);
  }

  private static void takeMarkers(Collection<String> names, EntryBuilder entry) {
    Collection<String> shown =
        names.contains(FACADES_MARKER)
            ? names.stream().filter(name -> !FACADES_MARKER.equals(name)).toList()
            : names;
    if (!shown.isEmpty()) {
      entry.field("markers", shown);
    }
  }

  private void takeKeys(Line line, Draft entry, Exclusions exclusions) {
    TraceKeys trace = new TraceKeys();
    line.forEachMdcValue(
        (given, value) -> {
          String key = String.valueOf(given);
          if (!exclusions.coverMdc(key)
              && !trace.takeGoogles(key, value)
              && (mapping.mdcLabels().contains(key) || !trace.takeTracers(key, value))) {
            mapping.putMdc(entry, key, value, arguments);
          }
        });
    line.forEachKeyValue(
        arguments,
        (given, value) -> {
          String key = String.valueOf(given);
          if (!takeAsContext(entry, value)
              && !exclusions.cover(key)
              && !trace.takeGoogles(key, value)) {
            entry.field(key, exclusions.prune(key, arguments.inert(value)));
          }
        });
    boolean mayFill = client.settings().fillFromContext();
    trace.applyTo(entry, mayFill, (key, value) -> mapping.putMdc(entry, key, value, arguments));
  }

  private LoggerState loggerNamed(String name) {
    return LoggerState.of(client, name).under(open);
  }

  @CanIgnoreReturnValue
  private static boolean takeAsContext(EntryBuilder entry, @Nullable Object value) {
    if (value instanceof LogContext context) {
      entry.context(context);
    } else if (value instanceof ContextView context) {
      entry.context(context);
    }
    return value instanceof LogContext || value instanceof ContextView;
  }

  /**
   * What libraries do for us runs on threads of our own, except for gRPC's sockets. Its debug lines
   * about those cannot be told from the application's, and each batch would cause the next. The
   * loss listener's thread runs the user's code.
   */
  private boolean isCausedByLogging(String thread, String logger, Severity severity) {
    if (thread.startsWith("grpc-")) {
      return writesToApi && logger.startsWith("io.grpc.") && !severity.isAtLeast(Severity.INFO);
    }
    return (thread.startsWith("sluice-") && !thread.startsWith("sluice-reports-"))
        || thread.startsWith("logging-emulator");
  }
}
