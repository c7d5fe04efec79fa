package com.example.demo;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import reactor.core.publisher.Mono;

/** The emulator's jar in a process of its own, and what it printed at its start. */
public record EmulatorProcess(Process process, String page, Map<String, String> environment) {
  private static final Pattern PAGE = Pattern.compile("See the entries at (.+)");
  private static final Pattern EXPORT = Pattern.compile(" +export (\\w+)=(.+)");
  private static final int VARIABLES = 3;

  /** Prefers the usual port, so that the page keeps its address from one run to the next. */
  public static EmulatorProcess start(String jar) {
    return start(jar, 8085)
        .or(() -> start(jar, 0))
        .orElseThrow(() -> new IllegalStateException(jar + " does not start; run it to see why"));
  }

  /** Signals when Maven has been killed, which does not stop the demo that it runs. */
  public static Mono<?> orphaned() {
    return ProcessHandle.current()
        .parent()
        .map(maven -> Mono.fromFuture(maven.onExit()))
        .orElse(Mono.never());
  }

  private static Optional<EmulatorProcess> start(String jar, int port) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    try {
      Process process =
          new ProcessBuilder(java, "-jar", jar, String.valueOf(port))
              .redirectErrorStream(true)
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process.toHandle()::destroy));
      BufferedReader output = process.inputReader();
      String page = "";
      Map<String, String> environment = new HashMap<>();
      while (environment.size() < VARIABLES) {
        String line = output.readLine();
        if (line == null) {
          return Optional.empty();
        }
        Matcher address = PAGE.matcher(line);
        Matcher export = EXPORT.matcher(line);
        if (address.matches()) {
          page = address.group(1);
        } else if (export.matches()) {
          environment.put(export.group(1), export.group(2));
        }
      }
      return Optional.of(new EmulatorProcess(process, page, environment));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /**
   * Discards the transcript meanwhile, which would otherwise fill the pipe and stall the process.
   */
  public void awaitEnd() throws IOException {
    process.inputReader().transferTo(Writer.nullWriter());
  }
}
