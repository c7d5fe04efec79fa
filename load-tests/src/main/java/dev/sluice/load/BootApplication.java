package dev.sluice.load;

import dev.sluice.LogClient;
import dev.sluice.spring.LogClientCustomizer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/**
 * Runs the {@link Service} in Spring Boot. It must not be nested there, or Spring would also
 * auto-configure the service that runs on plain WebFlux.
 */
@EnableAutoConfiguration
class BootApplication {
  /** The starter has its defaults, but for the destination. */
  static void start(boolean logs) {
    ConfigurableApplicationContext context =
        new SpringApplicationBuilder(BootApplication.class)
            .properties(
                "server.port=0",
                "server.address=" + Service.HOST,
                "spring.main.banner-mode=off",
                "logging.level." + StandardEntry.TOPIC + "=INFO",
                "sluice.enabled=" + logs)
            .run();
    System.out.println(context.getEnvironment().getProperty("local.server.port"));
    context.getBean(Service.class).serveCommands();
  }

  @Bean
  LogClientCustomizer toTheBackend() {
    return builder -> builder.destination(Clients.api().build());
  }

  @Bean
  Service service(ObjectProvider<LogClient> client) {
    return new Service(client.getIfAvailable(), null);
  }
}
