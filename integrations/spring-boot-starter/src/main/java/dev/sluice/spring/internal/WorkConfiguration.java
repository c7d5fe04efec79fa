package dev.sluice.spring.internal;

import dev.sluice.LogClient;
import dev.sluice.grpcjava.GrpcLogging;
import dev.sluice.http.RequestLogging;
import dev.sluice.work.WorkLogging;
import io.grpc.ManagedChannelBuilder;
import io.grpc.ServerBuilder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cloud.gateway.filter.GlobalFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.grpc.client.GrpcChannelBuilderCustomizer;
import org.springframework.grpc.server.ServerBuilderCustomizer;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.web.client.RestClient;

/** Takes a trace beyond one request: to threads, jobs, messages and other services. */
@Configuration(proxyBeanMethods = false)
public final class WorkConfiguration {
  WorkConfiguration() {}

  @Bean
  @ConditionalOnMissingBean
  WorkLogging sluiceWorkLogging(
      ObjectProvider<RequestLogging> requests,
      Settings settings,
      LogClient client,
      Environment environment) {
    return WorkLogging.of(requestLogging(requests, settings, client, environment));
  }

  @Bean
  @IfEnabled("sluice.async.enabled")
  static AsyncMethods sluiceAsyncMethods() {
    return new AsyncMethods();
  }

  @Bean
  @IfEnabled("sluice.async.enabled")
  static ApplicationExecutor sluiceApplicationExecutor() {
    return new ApplicationExecutor();
  }

  /** It runs after the application's own configurers, which may choose the scheduler. */
  @Bean
  @IfEnabled("sluice.scheduled.enabled")
  SchedulingConfigurer sluiceScheduling(WorkLogging logging) {
    return registrar -> {
      TaskScheduler scheduler = registrar.getScheduler();
      if (scheduler != null) {
        registrar.setTaskScheduler(new LoggingScheduler(scheduler, logging));
      }
    };
  }

  /** An application without a web server has no such bean, but the properties still apply. */
  private static RequestLogging requestLogging(
      ObjectProvider<RequestLogging> bean,
      Settings settings,
      LogClient client,
      Environment environment) {
    return bean.getIfUnique(
        () -> Clients.requestLogging(settings.properties().requests(), client, environment));
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(RestClient.class)
  @IfEnabled("sluice.rest-client.enabled")
  static final class Rest {
    @Bean
    static RestClients sluiceRestClients() {
      return new RestClients();
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(KafkaTemplate.class)
  @IfEnabled("sluice.kafka.enabled")
  static final class Kafka {
    @Bean
    static KafkaBeans sluiceKafkaBeans(ObjectProvider<WorkLogging> logging) {
      return new KafkaBeans(logging);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass({ServerBuilderCustomizer.class, GrpcChannelBuilderCustomizer.class})
  @IfEnabled("sluice.grpc.enabled")
  static final class Grpc {
    @Bean
    <B extends ServerBuilder<B>> ServerBuilderCustomizer<B> sluiceGrpcServers(
        ObjectProvider<RequestLogging> requests,
        Settings settings,
        LogClient client,
        Environment environment) {
      RequestLogging logging = requestLogging(requests, settings, client, environment);
      return server -> GrpcLogging.wrap(server, logging);
    }

    @Bean
    <B extends ManagedChannelBuilder<B>> GrpcChannelBuilderCustomizer<B> sluiceGrpcChannels() {
      return (target, channel) -> channel.intercept(GrpcLogging.propagate());
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(GlobalFilter.class)
  @IfEnabled("sluice.gateway.enabled")
  static final class Gateway {
    @Bean
    GatewayPropagation.Entering sluiceGatewayFilter() {
      return new GatewayPropagation.Entering();
    }

    @Bean
    GatewayPropagation.Leaving sluiceGatewayHeadersFilter() {
      return new GatewayPropagation.Leaving();
    }
  }
}
