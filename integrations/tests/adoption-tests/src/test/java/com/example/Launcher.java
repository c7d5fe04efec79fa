package com.example;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs the application that is named first, tells its port and beans, and ends with its input. */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] arguments) throws Exception {
    SpringApplication application = new SpringApplication(Class.forName(arguments[0]));
    application.setMainApplicationClass(Class.forName(arguments[0]));
    try (ConfigurableApplicationContext context = application.run(arguments)) {
      Files.write(Path.of("beans"), List.of(context.getBeanDefinitionNames()));
      Files.writeString(Path.of("new"), context.getEnvironment().getProperty("local.server.port"));
      Files.move(Path.of("new"), Path.of("port"));
      System.in.read();
    }
  }
}
