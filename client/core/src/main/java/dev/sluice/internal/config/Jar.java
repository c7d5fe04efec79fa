package dev.sluice.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.security.CodeSource;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Maven artifact that may be on the class path.
 *
 * @param className one that every version of it has
 */
public record Jar(String group, String artifact, String className) {
  private static final Pattern NUMBERS = Pattern.compile("\\d{1,9}(?:\\.\\d{1,9})*");

  /**
   * Returns the version in use, or null if it is absent or does not tell. A manifest is not asked,
   * since in a fat jar that is the application's.
   */
  public @Nullable String version() {
    try {
      Class<?> type = Class.forName(className, false, Jar.class.getClassLoader());
      CodeSource source = type.getProtectionDomain().getCodeSource();
      String location = source == null ? "" : String.valueOf(source.getLocation());
      Matcher name =
          Pattern.compile("[/.]" + Pattern.quote(artifact) + "-(\\d+\\.[^/]+)\\.jar[!/]*$")
              .matcher(location);
      return name.find() ? name.group(1) : mavenVersion(type, location);
    } catch (ClassNotFoundException | LinkageError | IOException unknown) {
      return null;
    }
  }

  /** Orders versions by their leading numbers. */
  public static int compare(String one, String other) {
    return numbers(one).compareTo(numbers(other));
  }

  /** Other jars carry the same file for a copy that they shade, so it must lie beside the class. */
  private @Nullable String mavenVersion(Class<?> type, String location) throws IOException {
    URL file = type.getResource("/META-INF/maven/" + group + "/" + artifact + "/pom.properties");
    if (file == null || location.isEmpty() || !file.toString().contains(location)) {
      return null;
    }
    try (InputStream text = file.openStream()) {
      Properties properties = new Properties();
      properties.load(text);
      String version = properties.getProperty("version", "");
      return NUMBERS.matcher(version).lookingAt() ? version : null;
    }
  }

  private static ModuleDescriptor.Version numbers(String version) {
    Matcher numbers = NUMBERS.matcher(version);
    return ModuleDescriptor.Version.parse(numbers.lookingAt() ? numbers.group() : "0");
  }
}
