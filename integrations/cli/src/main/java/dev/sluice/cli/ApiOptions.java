package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sluice.cli.doctor.ApiChoices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Stands in for what an application sets in code. All else comes from the environment. */
final class ApiOptions {
  @Option(
      names = "--project",
      paramLabel = "ID",
      description = "The project. Default: GOOGLE_CLOUD_PROJECT, or the one that is detected.")
  @Nullable String project;

  @Option(
      names = "--endpoint",
      paramLabel = "HOST:PORT",
      description = "An endpoint that speaks TLS. It wins over LOGGING_EMULATOR_HOST.")
  @Nullable String endpoint;

  @Option(
      names = "--trusted-certificates",
      paramLabel = "FILE",
      description = "A PEM file with the only certificates to trust.")
  @Nullable Path trustedCertificates;

  /**
   * Reads the options.
   *
   * @throws IllegalArgumentException if a file cannot be read
   */
  ApiChoices read() {
    try {
      return new ApiChoices(
          project,
          endpoint,
          trustedCertificates == null ? null : Files.readString(trustedCertificates, ISO_8859_1));
    } catch (IOException failure) {
      throw new IllegalArgumentException(
          "--trusted-certificates names a file that cannot be read: " + failure, failure);
    }
  }
}
