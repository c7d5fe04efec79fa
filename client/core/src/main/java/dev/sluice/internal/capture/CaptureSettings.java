package dev.sluice.internal.capture;

import dev.sluice.Enhancer;
import dev.sluice.Severity;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.level.Sampler;
import dev.sluice.internal.level.TraceShare;
import dev.sluice.internal.mapper.JacksonMapper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The settings that apply on the caller's thread.
 *
 * @param bindings the client's own, which each logger starts from
 * @param successfulShare like {@code slowAfter}, the default for requests and other work
 * @param maxEntryWeight no entry may weigh more, or it would never fit a queue
 */
public record CaptureSettings(
    String logId,
    Environment environment,
    Bindings bindings,
    JacksonMapper mappers,
    Map<String, LogName> logNamesByTopic,
    boolean fillFromContext,
    boolean sourceLocation,
    Service service,
    boolean reportsErrorsWithoutCause,
    boolean foldsStackTraces,
    @Nullable Sampler sampler,
    @Nullable RepeatLimiter repeats,
    TraceShare successfulShare,
    @Nullable Duration slowAfter,
    List<Enhancer> enhancers,
    boolean omitEmptyValues,
    long maxEntryWeight,
    ReentryGuard enhancing,
    ReentryGuard supplying) {
  /** Whether the entry is an error event that has no frames to tell where it happened. */
  boolean reportsByLocation(Severity severity, @Nullable Throwable cause) {
    return severity.isAtLeast(Severity.ERROR)
        && (cause == null ? reportsErrorsWithoutCause : !ThrowableReader.hasFrames(cause));
  }
}
