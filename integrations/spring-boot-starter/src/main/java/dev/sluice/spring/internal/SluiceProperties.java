package dev.sluice.spring.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * What is not set here comes from the environment variables, as without Spring.
 *
 * @param enabled Whether to set Sluice up at all.
 * @param name Names the service and its log. Default: spring.application.name.
 * @param destination Where entries go: stdout, stderr, split, gcp, stackdriver, nil or files.
 * @param format The format of lines: google, fluentbit, opsagent, bunyan, pino, cloudwatch or
 *     console.
 * @param level The levels of Sluice's own loggers, such as "INFO;DEBUG:{db}".
 * @param preset Defaults for development or for production.
 * @param logName The log that entries go to. Default: the name.
 * @param flushSeverity The severity that sends an entry at once. Default: ERROR.
 * @param flushInterval How long an entry may wait for its batch. Default: 200ms.
 * @param maxQueuedEntries The bound of each destination's queue. Default: 65536.
 * @param maxQueuedBytes The bound of the heap that each queue holds. Default: 32MiB.
 * @param whenFull What a write does at a full queue: drop, wait, or wait for this long. Default:
 *     1s.
 * @param spoolDir A directory in which entries for the API outlast an outage, a restart or a kill.
 *     Default: none.
 * @param maxSpoolBytes The bound of the spool's files. Default: 1GiB.
 * @param replayBytesPerSecond How fast the spool's backlog is sent. Default: 2MiB.
 * @param shutdownTimeout How long the shutdown may send.
 * @param sourceLocation Whether entries name the calling line. Default: false.
 * @param limitRepeats How many entries a second one statement may log. Default: no limit.
 * @param foldStackTraces Whether runs of a framework's frames become one line. Default: false.
 * @param pricePerGib The price in dollars by which the volume is estimated. Default: 0.50.
 * @param labels Labels for every entry.
 * @param redactKeys Keys whose values are hidden.
 * @param redactPatterns What is hidden in text: card, email, phone, ipv4, ipv6, mac, bearer,
 *     credential or all.
 * @param projectId The Google Cloud project. Default: detected.
 * @param credentialsFile The path of a key file. Default: Application Default Credentials.
 * @param emulatorHost The host and port of an emulator to send to.
 * @param requests How requests are logged.
 * @param webClient How WebClient calls are treated.
 * @param logback How Logback's lines are taken in.
 * @param log4j2 How Log4j's lines are taken in.
 * @param metrics Whether Micrometer gets the client's meters.
 * @param health Whether Actuator gets a health contributor.
 */
@ConfigurationProperties(prefix = "sluice")
public record SluiceProperties(
    @DefaultValue("true") boolean enabled,
    @Nullable String name,
    @DefaultValue List<String> destination,
    @Nullable String format,
    @Nullable String level,
    @Nullable String preset,
    @Nullable String logName,
    @Nullable String flushSeverity,
    @Nullable String flushInterval,
    @Nullable String maxQueuedEntries,
    @Nullable String maxQueuedBytes,
    @Nullable String whenFull,
    @Nullable String spoolDir,
    @Nullable String maxSpoolBytes,
    @Nullable String replayBytesPerSecond,
    @DefaultValue("5s") String shutdownTimeout,
    @Nullable Boolean sourceLocation,
    @Nullable String limitRepeats,
    @Nullable Boolean foldStackTraces,
    @Nullable String pricePerGib,
    @DefaultValue Map<String, String> labels,
    @DefaultValue List<String> redactKeys,
    @DefaultValue List<String> redactPatterns,
    @Nullable String projectId,
    @Nullable String credentialsFile,
    @Nullable String emulatorHost,
    @DefaultValue Requests requests,
    @DefaultValue WebClient webClient,
    @DefaultValue Bridge logback,
    @DefaultValue Bridge log4j2,
    @DefaultValue Part metrics,
    @DefaultValue Part health) {
  Bridge of(String framework) {
    return framework.equals("logback") ? logback : log4j2;
  }

  /**
   * The settings of {@code RequestLogging}.
   *
   * @param enabled Whether requests get a context and a request entry.
   * @param logName The log of the request entries. Default: the name and _requests.
   * @param requestEntries Whether request entries are written. Default: unless the platform does.
   * @param skipPaths Paths that get no request entry, such as /actuator/**.
   * @param failuresOnly Paths whose request entry is written only if it is WARNING or worse.
   * @param startEntry Whether a request also logs an entry at its start.
   * @param inProgressAfter When an open request gets an in-progress entry. Default: 30s.
   * @param httpRequestOnEntries Whether every entry of a request carries httpRequest.
   * @param debugOnFailure Whether a failed request's DEBUG entries are sent.
   * @param sampleSuccessful The share of successful requests and other work to keep. Default: 1.
   * @param slowAfter From when on a request is slow, and so always kept. Default: 30s.
   * @param awaitDelivery How long the end of a response may wait for its entries. Default: not at
   *     all.
   * @param trustedProxyHops How many addresses at the right of X-Forwarded-For to trust.
   * @param forwardedHeader Whether those proxies write the header Forwarded instead.
   * @param headerLabels Labels by the header that they are copied from.
   * @param maskQueryParameters Query parameters to mask, beside the usual ones.
   */
  public record Requests(
      @DefaultValue("true") boolean enabled,
      @Nullable String logName,
      @Nullable Boolean requestEntries,
      @DefaultValue List<String> skipPaths,
      @DefaultValue List<String> failuresOnly,
      @DefaultValue("false") boolean startEntry,
      @Nullable String inProgressAfter,
      @DefaultValue("false") boolean httpRequestOnEntries,
      @DefaultValue("false") boolean debugOnFailure,
      @Nullable String sampleSuccessful,
      @Nullable String slowAfter,
      @Nullable String awaitDelivery,
      @DefaultValue("0") int trustedProxyHops,
      @DefaultValue("false") boolean forwardedHeader,
      @DefaultValue Map<String, String> headerLabels,
      @DefaultValue List<String> maskQueryParameters) {}

  /**
   * For the clients that are made from a {@code WebClient.Builder} bean.
   *
   * @param enabled Whether calls pass on the trace and the request id.
   * @param logCalls Whether each call is logged.
   */
  public record WebClient(
      @DefaultValue("true") boolean enabled, @DefaultValue("false") boolean logCalls) {}

  /**
   * For the appender on the root logger.
   *
   * @param enabled Whether to attach it.
   * @param keepConsole Whether console appenders stay. Default: unless Sluice writes there too, or
   *     redacts. If it is set, Sluice also takes the lines of a console that has a mask.
   * @param mdc What the MDC becomes: fields, labels or none.
   * @param mdcLabels MDC keys that become labels in any case.
   */
  public record Bridge(
      @DefaultValue("true") boolean enabled,
      @Nullable Boolean keepConsole,
      @DefaultValue("fields") String mdc,
      @DefaultValue List<String> mdcLabels) {}

  /**
   * A part that has only a switch.
   *
   * @param enabled Whether it is set up.
   */
  public record Part(@DefaultValue("true") boolean enabled) {}
}
