package dev.sluice.internal.config;

import dev.sluice.Destination;
import java.util.ServiceLoader;

/** Finds the destination that {@code LOG_DESTINATION} names. */
public final class Destinations {
  private Destinations() {}

  public static Destination from(Environment environment) {
    String name = environment.get("LOG_DESTINATION");
    if (!"stackdriver".equalsIgnoreCase(name)) {
      throw new IllegalStateException(
          "LOG_DESTINATION is "
              + (name == null ? "not set" : "\"" + name + "\"")
              + ". Set it to stackdriver, or pass a destination to LogClient.builder().");
    }
    return ServiceLoader.load(ApiDestinationProvider.class, Destinations.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "LOG_DESTINATION=stackdriver needs the dependency dev.sluice:sluice-grpc."
                        + " In a fat jar, also merge the files in META-INF/services."))
        .create();
  }
}
