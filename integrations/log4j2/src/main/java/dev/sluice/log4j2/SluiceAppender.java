package dev.sluice.log4j2;

import dev.sluice.LogClient;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.Bridge;
import dev.sluice.internal.bridge.BridgeSettings;
import dev.sluice.log4j2.internal.AsyncWrappers;
import dev.sluice.log4j2.internal.Log4jLine;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Core;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Property;
import org.apache.logging.log4j.core.config.plugins.Plugin;
import org.apache.logging.log4j.core.config.plugins.PluginAttribute;
import org.apache.logging.log4j.core.config.plugins.PluginElement;
import org.apache.logging.log4j.core.config.plugins.PluginFactory;
import org.jspecify.annotations.Nullable;

/**
 * A Log4j 2 appender that never blocks: {@code <Sluice name="sluice" log="orders"/>}. Attach it to
 * synchronous loggers, since an asynchronous one leaves the request's context behind.
 */
@Plugin(name = "Sluice", category = Core.CATEGORY_NAME, elementType = Appender.ELEMENT_TYPE)
public final class SluiceAppender extends AbstractAppender {
  private final Bridge bridge;

  /** Makes an appender for your client, which it leaves open. */
  public SluiceAppender(String name, LogClient client) {
    this(name, null, new BridgeSettings().startOn(client));
    Library.require(Library.LOG4J);
  }

  private SluiceAppender(String name, @Nullable Filter filter, Bridge bridge) {
    super(name, filter, null, true, Property.EMPTY_ARRAY);
    this.bridge = bridge;
  }

  /** For Log4j's use. The appender has a client of its own, and closes it when it stops. */
  @PluginFactory
  public static @Nullable SluiceAppender create(
      @PluginAttribute(value = "name", defaultString = "Sluice") String name,
      @PluginElement("Filter") @Nullable Filter filter,
      @PluginAttribute("log") @Nullable String log,
      @PluginAttribute("destination") @Nullable String destination,
      @PluginAttribute("flushLevel") @Nullable String flushLevel,
      @PluginAttribute("resourceType") @Nullable String resourceType,
      @PluginAttribute("credentialsFile") @Nullable String credentialsFile,
      @PluginAttribute("logDestinationProjectId") @Nullable String logDestinationProjectId,
      @PluginAttribute("redirectToStdout") @Nullable String redirectToStdout,
      @PluginAttribute("autoPopulateMetadata") @Nullable String autoPopulateMetadata,
      @PluginAttribute("enhancers") @Nullable String enhancers,
      @PluginAttribute("mdc") @Nullable String mdc,
      @PluginAttribute("mdcLabels") @Nullable String mdcLabels,
      @PluginAttribute("callerData") @Nullable String callerData,
      @PluginAttribute("shutdownTimeout") @Nullable String shutdownTimeout) {
    BridgeSettings settings = new BridgeSettings();
    settings.set("log", log);
    settings.set("destination", destination);
    settings.set("flushLevel", flushLevel);
    settings.set("resourceType", resourceType);
    settings.set("credentialsFile", credentialsFile);
    settings.set("logDestinationProjectId", logDestinationProjectId);
    settings.set("redirectToStdout", redirectToStdout);
    settings.set("autoPopulateMetadata", autoPopulateMetadata);
    settings.set("enhancers", enhancers);
    settings.set("mdc", mdc);
    settings.set("mdcLabels", mdcLabels);
    settings.set("callerData", callerData);
    settings.set("shutdownTimeout", shutdownTimeout);
    try {
      Library.require(Library.LOG4J);
      return new SluiceAppender(name, filter, settings.start());
    } catch (IllegalArgumentException | IllegalStateException refusal) {
      LOGGER.error("Appender {}: {}", name, refusal.getMessage());
      return null;
    }
  }

  @Override
  public void start() {
    AsyncWrappers.ifWrapped(this, () -> bridge.warnOfHandOver(AsyncWrappers.DESCRIPTION));
    super.start();
  }

  @Override
  public void append(LogEvent event) {
    if (event.getThreadId() != Thread.currentThread().getId()) {
      bridge.warnOfHandOver(AsyncWrappers.DESCRIPTION);
    }
    bridge.log(new Log4jLine(event));
  }

  @Override
  public boolean stop(long timeout, TimeUnit unit) {
    boolean stopped = super.stop(timeout, unit);
    bridge.close();
    return stopped;
  }
}
