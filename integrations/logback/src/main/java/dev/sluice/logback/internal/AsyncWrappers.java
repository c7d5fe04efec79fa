package dev.sluice.logback.internal;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AsyncAppenderBase;
import ch.qos.logback.core.spi.AppenderAttachable;
import ch.qos.logback.core.spi.ConfigurationEvent;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Finds out, as soon as a configuration file has been read, whether an appender is wrapped. */
public final class AsyncWrappers {
  private AsyncWrappers() {}

  /** The appender must keep the action alive, since Logback has no way to remove a listener. */
  public static void ifWrapped(Appender<?> appender, Runnable action) {
    if (appender.getContext() instanceof LoggerContext logback) {
      WeakReference<Appender<?>> wanted = new WeakReference<>(appender);
      WeakReference<Runnable> then = new WeakReference<>(action);
      logback.addConfigurationEventListener(
          event -> {
            Runnable alive = then.get();
            if (alive != null && hasEnded(event) && wrappedIn(logback).contains(wanted.get())) {
              alive.run();
            }
          });
    }
  }

  /** Returns the appenders that a logger or a wrapper holds itself. */
  public static <E> List<Appender<E>> heldBy(AppenderAttachable<E> holder) {
    List<Appender<E>> appenders = new ArrayList<>();
    holder.iteratorForAppenders().forEachRemaining(appenders::add);
    return appenders;
  }

  private static List<Appender<?>> wrappedIn(LoggerContext logback) {
    List<Appender<?>> wrapped = new ArrayList<>();
    logback.getLoggerList().stream()
        .flatMap(logger -> heldBy(logger).stream())
        .forEach(
            appender -> {
              if (appender instanceof AsyncAppenderBase<?> async) {
                wrapped.addAll(heldBy(async));
              }
            });
    return wrapped;
  }

  /** By name, since the constants differ between Logback's versions. */
  private static boolean hasEnded(ConfigurationEvent event) {
    return event.getEventType().name().startsWith("CONFIGURATION_ENDED");
  }
}
