package dev.sluice.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.DestinationOptions;
import dev.sluice.LogClient;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.bridge.BridgeSettings;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference must list each real setting, and no other. */
class ConfigurationReferenceTest {
  @ParameterizedTest
  @ValueSource(
      classes = {
        LogClient.Builder.class,
        DestinationOptions.class,
        CloudLogging.Builder.class,
        RequestLogging.Builder.class
      })
  void builders(Class<?> builder) throws IOException {
    List<String> setters =
        Stream.of(builder.getMethods())
            .filter(method -> method.getReturnType() == builder)
            .map(Method::getName)
            .toList();

    assertThat(listed(builder.getCanonicalName().replace(builder.getPackageName() + ".", "")))
        .hasSameElementsAs(setters);
  }

  @Test
  void environmentVariables() throws IOException {
    List<String> read = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Manual.ROOT.resolve("client"))) {
      for (Path source :
          files.filter(file -> file.toString().matches(".*src.main.*\\.java")).toList()) {
        read.addAll(
            Manual.find("\"((?:LOG|LOGGING|GOOGLE|GCE|NO)_[A-Z_]+)\"", Files.readString(source)));
      }
    }
    read.add("DEBUG"); // In the source it cannot be told from the severity.

    assertThat(listed("Environment variables")).hasSameElementsAs(read);
  }

  @Test
  void bridges() throws IOException {
    assertThat(listed("Appenders and handler")).hasSameElementsAs(BridgeSettings.NAMES);
  }

  @Test
  void springProperties() throws IOException {
    Path metadata =
        Manual.ROOT.resolve(
            "integrations/spring-boot-starter/target/classes/META-INF/spring-configuration-metadata.json");
    var properties = new ObjectMapper().readTree(metadata.toFile()).get("properties");

    assertThat(listed("Spring Boot"))
        .hasSameElementsAs(
            properties.findValuesAsText("name").stream()
                .filter(name -> !name.startsWith("management.endpoint.")) // Boot's own, for ours.
                .map(name -> name.substring("sluice.".length()))
                .toList());
    assertThat(properties).allMatch(property -> property.has("description"));
  }

  @Test
  void oldestVersions() throws IOException {
    String page = Files.readString(Manual.ROOT.resolve("docs/versions.md"));

    assertThat(Manual.find("(?m)^\\| ([^|]+ \\| \\d[\\d.]+) \\|", page))
        .hasSameElementsAs(
            Stream.of(Library.values())
                .map(library -> library.title() + " | " + library.oldest())
                .toList());
  }

  /** Returns the names in the first column of the table under this heading. */
  private static List<String> listed(String heading) throws IOException {
    String page = Files.readString(Manual.ROOT.resolve("docs/configuration.md"));
    String section =
        Manual.find("(?s)\n## `?" + Pattern.quote(heading) + "`?\n(.*?)(?=\n## |\\z)", page).get(0);
    return Manual.find(
        "`([\\w.-]+)[^`]*`", String.join(" ", Manual.find("(?m)^\\|([^|]*)", section)));
  }
}
