package dev.sluice.logback;

import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.sluice.LogClient;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.Bridge;
import dev.sluice.internal.bridge.BridgeSettings;
import dev.sluice.logback.internal.AsyncWrappers;
import dev.sluice.logback.internal.LogbackLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Logback appender that never blocks. Attach it directly, not behind an {@code AsyncAppender}.
 * The setters are for {@code logback.xml}; a bad value keeps the appender from starting.
 */
public final class SluiceAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private final BridgeSettings settings = new BridgeSettings();
  private final @Nullable LogClient client;
  private final Runnable warnOfWrapper = this::warnOfWrapper;
  private volatile @Nullable Bridge bridge;

  /** Makes an appender that starts a client of its own, and closes it when it stops. */
  public SluiceAppender() {
    this.client = null;
  }

  /**
   * Makes an appender for your client, which it leaves open. Only the settings for the MDC and
   * caller data apply.
   */
  public SluiceAppender(LogClient client) {
    this.client = requireNonNull(client, "client");
  }

  /** Names the log. Default: {@code java.log}. */
  public void setLog(String log) {
    settings.set("log", log);
  }

  /** Takes what {@code LOG_DESTINATION} does. */
  public void setDestination(String destination) {
    settings.set("destination", destination);
  }

  public void setFlushLevel(String level) {
    settings.set("flushLevel", level);
  }

  public void setResourceType(String type) {
    settings.set("resourceType", type);
  }

  public void setCredentialsFile(String path) {
    settings.set("credentialsFile", path);
  }

  public void setLogDestinationProjectId(String projectId) {
    settings.set("logDestinationProjectId", projectId);
  }

  public void setRedirectToStdout(String flag) {
    settings.set("redirectToStdout", flag);
  }

  /** Sets whether lines take the current request's context. Default: true. */
  public void setAutoPopulateMetadata(String flag) {
    settings.set("autoPopulateMetadata", flag);
  }

  /** Adds the {@link dev.sluice.Enhancer} of this class name. */
  public void addEnhancer(String className) {
    settings.set("enhancers", className);
  }

  /** Sets what the MDC becomes: {@code fields}, {@code labels} or {@code none}. Default: fields. */
  public void setMdc(String target) {
    settings.set("mdc", target);
  }

  /** Lists, with commas, the MDC keys that become labels in any case. */
  public void setMdcLabels(String keys) {
    settings.set("mdcLabels", keys);
  }

  /** Sets whether entries name the calling line, which costs a stack walk. Default: false. */
  public void setCallerData(String flag) {
    settings.set("callerData", flag);
  }

  /** Sets how long {@link #stop} may send, such as {@code 2s}. Default: 8 s. */
  public void setShutdownTimeout(String timeout) {
    settings.set("shutdownTimeout", timeout);
  }

  @Override
  public void start() {
    if (isStarted()) {
      return;
    }
    try {
      Library.require(Library.LOGBACK);
      bridge = client == null ? settings.start() : settings.startOn(client);
      AsyncWrappers.ifWrapped(this, warnOfWrapper);
      super.start();
    } catch (IllegalArgumentException | IllegalStateException refusal) {
      addError(refusal.getMessage(), refusal);
    }
  }

  @Override
  public void stop() {
    super.stop();
    Bridge running = bridge;
    if (running != null && isReconfiguration()) {
      running.closeInBackground();
    } else if (running != null) {
      running.close();
    }
  }

  /** Until a reset returns, no appender takes lines, so it must not wait for a slow backend. */
  private static boolean isReconfiguration() {
    List<String> methods =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(
                            frame ->
                                frame
                                    .getClassName()
                                    .equals(ch.qos.logback.classic.LoggerContext.class.getName()))
                        .map(StackWalker.StackFrame::getMethodName)
                        .toList());
    return methods.contains("reset") && !methods.contains("stop");
  }

  @Override
  protected void append(ILoggingEvent event) {
    Bridge running = requireNonNull(bridge);
    String thread = Thread.currentThread().getName(); // Logback makes one up for a virtual thread.
    if (!thread.isEmpty() && !thread.equals(event.getThreadName())) {
      warnOfWrapper();
    }
    running.log(new LogbackLine(event));
  }

  private void warnOfWrapper() {
    requireNonNull(bridge).warnOfHandOver("an AsyncAppender");
  }
}
