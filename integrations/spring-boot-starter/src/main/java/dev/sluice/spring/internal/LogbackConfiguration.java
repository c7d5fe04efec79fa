package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.LoggerContext;
import dev.sluice.LogClient;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.logback.SluiceAppender;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Attaches the appender before the application's beans are made, so that their lines arrive. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(LoggerContext.class)
@ConditionalOnProperty(name = "sluice.logback.enabled", matchIfMissing = true)
public final class LogbackConfiguration {

  LogbackConfiguration() {}

  @Bean
  BeanFactoryInitializer<ListableBeanFactory> sluiceLogback(
      LogClient client, SluiceProperties properties, LateShutdown lateShutdown) {
    return beans -> {
      if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext logback)) {
        return;
      }
      if (!RootAttachment.isConfiguredIn(logback)) {
        SluiceProperties.Logback settings = properties.logback();
        SluiceAppender appender = new SluiceAppender(client);
        appender.setMdc(settings.mdc());
        appender.setMdcLabels(String.join(",", settings.mdcLabels()));
        // Boot's appender would repeat each line, or print what Sluice is told to hide.
        ClientAccess access = ClientAccess.of(client);
        boolean keepConsole =
            requireNonNullElse(
                settings.keepConsole(), !access.writesToConsole() && !access.redacts());
        lateShutdown.add(RootAttachment.attach(logback, appender, keepConsole));
      }
    };
  }
}
