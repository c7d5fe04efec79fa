package dev.sluice.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sluice.grpc.internal.LinkTrial;
import dev.sluice.internal.adapter.Library;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks the libraries on the class path, which are the application's if its jars come first. */
final class LibraryCheck {
  private record Needed(Library library, String artifact) {}

  private static final List<Needed> NEEDED =
      List.of(
          new Needed(Library.REACTOR, "reactor-core"),
          new Needed(Library.JACKSON, "jackson-core"),
          new Needed(Library.GRPC, "grpc-api"),
          new Needed(Library.PROTOBUF, "protobuf-java"),
          new Needed(Library.GUAVA, "guava"),
          new Needed(Library.GOOGLE_AUTH, "google-auth-library-credentials"));

  private LibraryCheck() {}

  static void run(boolean tls, Report report) {
    try {
      NEEDED.forEach(needed -> Library.require(needed.library()));
      LinkTrial.run(tls);
    } catch (IllegalStateException unfit) {
      throw failureOf(String.valueOf(unfit.getMessage()));
    }
    String bundled = bundled();
    StringJoiner versions = new StringJoiner(", ");
    versions.add("Java " + System.getProperty("java.version"));
    for (Needed needed : NEEDED) {
      String told = needed.library().versions().get(needed.artifact());
      versions.add(
          needed.library().title() + " " + (told != null ? told : versionIn(bundled, needed)));
    }
    report.ok(versions.toString());
  }

  static Failure failureOf(String cause) {
    return new Failure(
        cause,
        new Cure(
            "Import com.google.cloud:libraries-bom, or see what chooses each version:",
            "mvn dependency:tree -Dverbose"));
  }

  private static String versionIn(String bundled, Needed needed) {
    Matcher line = Pattern.compile(":" + needed.artifact() + ":jar:([\\w.-]+)").matcher(bundled);
    return line.find() ? line.group(1) : "of an unknown version";
  }

  /** Returns the build's list of what it put into this jar. */
  private static String bundled() {
    try (InputStream list = requireNonNull(LibraryCheck.class.getResourceAsStream("bundled.txt"))) {
      return new String(list.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
