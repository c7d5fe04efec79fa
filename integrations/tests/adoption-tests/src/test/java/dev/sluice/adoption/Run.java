package dev.sluice.adoption;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/** One run of an application, in a JVM of its own, and all that could be seen of it. */
record Run(List<String> beans, List<String> responses, List<String> output, List<String> errors) {
  /** Each request is a method, a path and, if it is to log in, a user and a password. */
  static Run of(List<String> javaArguments, List<String> requests, Path folder) throws Exception {
    Files.createDirectories(folder);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(javaArguments);
    command.addAll(
        List.of("--server.address=127.0.0.1", "--server.port=0", "--spring.main.banner-mode=off"));
    Path output = folder.resolve("output");
    Path errors = folder.resolve("errors");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile());
    builder.environment().keySet().retainAll(List.of("GCE_METADATA_HOST", "NO_GCE_CHECK"));
    Process process = builder.start();
    try {
      Path port = folder.resolve("port");
      await().atMost(Duration.ofMinutes(3)).until(() -> Files.exists(port) || !process.isAlive());
      assertThat(port).as(() -> contentOf(output.toFile()) + contentOf(errors.toFile())).exists();
      List<String> responses = new ArrayList<>();
      for (String request : requests) {
        responses.add(request + ": " + send(Files.readString(port), request.split(" ")));
      }
      process.getOutputStream().close();
      assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("it stops").isTrue();
      return new Run(
          Files.readAllLines(folder.resolve("beans")),
          responses,
          Files.readAllLines(output),
          Files.readAllLines(errors));
    } finally {
      process.destroyForcibly();
    }
  }

  private static String send(String port, String[] request) throws Exception {
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + request[1]))
            .version(HttpClient.Version.HTTP_1_1)
            .timeout(Duration.ofMinutes(1))
            .method(request[0], HttpRequest.BodyPublishers.noBody());
    if (request.length > 2) {
      builder.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(request[2].getBytes(UTF_8)));
    }
    HttpResponse<String> response =
        HttpClient.newHttpClient().send(builder.build(), HttpResponse.BodyHandlers.ofString());
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(response.headers().map());
    // Ours, and those that differ between any two runs.
    List.of("x-request-id", "date", "content-length").forEach(headers::remove);
    return response.statusCode()
        + " "
        + headers
        + " "
        + response
            .body()
            .replace(port, "PORT")
            .replaceAll("\"(timestamp|requestId)\":\"[^\"]*\"", "");
  }
}
