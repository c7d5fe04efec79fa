package dev.sluice.internal.config;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the application is called, in Error Reporting and in its own fields. */
public record Service(String name, @Nullable String version) {
  /** Takes the platform's name for it, if there is one. */
  public static Service detect(Environment environment, String otherwise) {
    return new Service(
        requireNonNullElse(
            environment.firstOf(
                "K_SERVICE",
                "CLOUD_RUN_JOB",
                "CLOUD_RUN_WORKER_POOL",
                "GAE_SERVICE",
                "FUNCTION_NAME"),
            otherwise),
        environment.firstOf("K_REVISION", "CLOUD_RUN_REVISION", "GAE_VERSION"));
  }

  /** May read a kernel file. {@code InetAddress.getLocalHost} could ask a name server. */
  public static String hostName(Environment environment) {
    String named = environment.firstOf("HOSTNAME", "COMPUTERNAME");
    try {
      return named != null ? named : Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return "localhost";
    }
  }
}
